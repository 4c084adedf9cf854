//! A file or pipe to read, whose start can be looked at first.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::paths::is_pipe;
use crate::error::{Error, Result};

/// Enough to get past a header of comments.
const START_BYTES: usize = 16 * 1024;
/// Enough to tell text from binary data. A live pipe is not waited on for more.
const LEAST_START_BYTES: usize = 4;

pub struct Input {
    name: PathBuf,
    start: Vec<u8>,
    rest: Rest,
}

struct Rest {
    /// `None` once it has ended: a terminal that is read past its end waits for a second Ctrl-D.
    source: Option<Box<dyn Read>>,
    before_read: Vec<Box<dyn Fn()>>,
}

impl Read for Rest {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let Some(source) = &mut self.source else { return Ok(0) };
        self.before_read.iter().for_each(|action| action());
        let length = source.read(bytes)?;
        self.source.take_if(|_| length == 0 && !bytes.is_empty());
        Ok(length)
    }
}

impl Input {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let (name, source): (&Path, Box<dyn Read>) = if is_pipe(path) {
            ("standard input".as_ref(), Box::new(io::stdin()))
        } else {
            (path, Box::new(File::open(path).map_err(|cause| Error::io("read", path, cause))?))
        };
        let mut rest = Rest { source: Some(source), before_read: Vec::new() };
        let (mut start, mut length) = (vec![0; START_BYTES], 0);
        while length < LEAST_START_BYTES && rest.source.is_some() {
            length += rest.read(&mut start[length..]).map_err(|cause| Error::io("read", name, cause))?;
        }
        start.truncate(length);
        Ok(Self { name: name.into(), start, rest })
    }

    /// `bytes`, which messages call `name`.
    pub fn from_bytes(name: &Path, bytes: &[u8]) -> Self {
        let (start, rest) = bytes.split_at(bytes.len().min(START_BYTES));
        let rest = Rest { source: Some(Box::new(Cursor::new(rest.to_vec()))), before_read: Vec::new() };
        Self { name: name.into(), start: start.to_vec(), rest }
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The first bytes.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    /// Runs `action` whenever more is read, which on a pipe may mean a long wait.
    pub fn before_waiting(&mut self, action: impl Fn() + 'static) {
        self.rest.before_read.push(Box::new(action));
    }

    /// The text, which is UTF-8 unless a byte-order mark says otherwise. It comes in whole characters of UTF-8.
    pub fn into_text(self) -> Box<dyn BufRead> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        Box::new(BufReader::new(
            decoder.encoding(Some(encoding_rs::UTF_8)).bom_override(true).build(self.into_reader()),
        ))
    }

    /// Every byte, from the first.
    pub fn into_reader(self) -> Box<dyn Read> {
        Box::new(Cursor::new(self.start).chain(self.rest))
    }
}
