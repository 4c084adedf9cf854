//! Reading the TOML files that users write, with errors that give the line.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::error::{Error, Result};

/// Far more than any board or list needs, so that a wrong file is refused at once.
const MAX_BYTES: u64 = 1 << 20;

pub struct TomlFile {
    name: String,
    text: String,
}

impl TomlFile {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into() }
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
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        Ok(Self::new(&path.display().to_string(), &text))
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|cause| {
            let span = cause.span().unwrap_or_default();
            self.error(span.clone(), self.hidden_cause(span).unwrap_or(cause.message()))
        })
    }

    /// Why the text near `span` is no TOML, if an editor does not show it.
    fn hidden_cause(&self, span: Range<usize>) -> Option<&'static str> {
        let line = self.text.lines().nth(self.line_index(&span))?;
        [
            ('\0', "the file has zero bytes, as UTF-16 has; save it as UTF-8"),
            ('\r', "lines end in a carriage return alone; save the file with LF or CRLF"),
            ('\u{a0}', "this line has a no-break space; type a plain one"),
            ('\u{feff}', "this line has a byte-order mark; delete it"),
        ]
        .into_iter()
        .find_map(|(character, cause)| line.contains(character).then_some(cause))
    }

    fn line_index(&self, span: &Range<usize>) -> usize {
        self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    }

    /// An error about the text at `span`. It quotes that line, and so names the key.
    pub fn error(&self, span: Range<usize>, problem: &str) -> Error {
        if span == (0..0) && problem.starts_with("missing") {
            return Error::new(format!("{}: {problem}", self.name));
        }
        let index = self.line_index(&span);
        let line: String = self.text.lines().nth(index).unwrap_or_default().trim().chars().take(60).collect();
        Error::new(format!("{} line {} (`{line}`): {problem}", self.name, index + 1))
    }
}
