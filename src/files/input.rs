//! A file or pipe to read, whose start can be looked at first.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use super::hex;
use super::output::is_pipe;
use crate::error::{Error, Result};

/// Enough to get past a header of comments.
const START_BYTES: u64 = 16 * 1024;

pub struct Input {
    name: PathBuf,
    start: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Input {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if is_pipe(path) {
            return Self::new("standard input".as_ref(), io::stdin());
        }
        Self::new(path, File::open(path).map_err(|cause| Error::io("read", path, cause))?)
    }

    /// Reads from `source`, which messages call `name`.
    pub fn new(name: &Path, mut source: impl Read + 'static) -> Result<Self> {
        let mut start = Vec::new();
        let length = (source.by_ref().take(START_BYTES).read_to_end(&mut start))
            .map_err(|cause| Error::io("read", name, cause))?;
        // A terminal that is read past its end waits for a second Ctrl-D.
        let rest: Box<dyn Read> =
            if (length as u64) < START_BYTES { Box::new(io::empty()) } else { Box::new(source) };
        Ok(Self { name: name.into(), start, rest })
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The first bytes.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    /// Whether it starts as a hex file does.
    pub fn looks_like_hex(&self) -> bool {
        hex::resembles(&self.start)
    }

    /// Whether it starts as text of any kind, which codewords, with their parity, hardly ever do.
    pub fn looks_like_text(&self) -> bool {
        let text = String::from_utf8_lossy(&self.start);
        // The last character may have been cut in two.
        let is_printable =
            |c: char| c != char::REPLACEMENT_CHARACTER && (c.is_whitespace() || !c.is_control());
        (!text.is_empty() && text.chars().rev().skip(1).all(is_printable)) || self.looks_like_hex()
    }

    /// Every byte, from the first.
    pub fn into_reader(self) -> Box<dyn Read> {
        Box::new(Cursor::new(self.start).chain(self.rest))
    }
}
