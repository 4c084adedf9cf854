//! Reading the TOML files that users write, with errors that give the line.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::capture::files::encoding::as_utf8;
use crate::error::{Error, Result};

/// Far more than any board or list needs, so that a wrong file is refused at once.
const MAX_BYTES: u64 = 1 << 20;

pub struct TomlFile {
    name: String,
    text: String,
}

impl TomlFile {
    pub fn new(name: &str, text: &str) -> Self {
        // Word processors and web pages bring no-break spaces, and old editors lone carriage returns.
        let text =
            text.replace('\u{feff}', "").replace('\u{a0}', " ").replace("\r\n", "\n").replace('\r', "\n");
        Self { name: name.into(), text }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::io("read", path, cause))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::new(format!(
                "{} is over 1 MB, too large for a TOML file of settings",
                path.display()
            )));
        }
        let text = io::read_to_string(as_utf8(&bytes, &bytes[..]))
            .map_err(|cause| Error::io("read", path, cause))?;
        Ok(Self::new(&path.display().to_string(), &text))
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text)
            .map_err(|cause| self.error(cause.span().unwrap_or_default(), cause.message()))
    }

    /// An error about the text at `span`. It quotes that line, and so names the key.
    pub fn error(&self, span: Range<usize>, problem: &str) -> Error {
        if span == (0..0) && problem.starts_with("missing") {
            return Error::new(format!("{}: {problem}", self.name));
        }
        let index = self.text.get(..span.start).unwrap_or_default().matches('\n').count();
        let line: String = self.text.lines().nth(index).unwrap_or_default().trim().chars().take(60).collect();
        Error::new(format!("{} line {} (`{line}`): {problem}", self.name, index + 1))
    }
}
