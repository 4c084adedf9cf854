//! The one error type.

use std::fmt;
#[cfg(feature = "cli")]
use std::{io, path::Path};

/// Why a request was refused or could not be carried out, as one line that names the cause.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] is about, for a program to act on. The message may change between releases, and this does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No preset has that name.
    UnknownPreset,
    /// The parameters define no code that is supported.
    InvalidCode,
    /// An option is out of range, or does not suit the code, the kind of core or another option.
    InvalidOptions,
    /// A Verilog module cannot have that name.
    InvalidName,
    /// A frame has a wrong length, or a value that is out of range.
    InvalidFrame,
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl Error {
    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// An error in the options, unless [`of_kind`](Self::of_kind) follows. The command line shows no kind.
    pub(crate) fn new(message: impl Into<String>) -> Self {
        // Messages quote file names and flags, which may hold line breaks or terminal escapes.
        Self { kind: ErrorKind::InvalidOptions, message: message.into().replace(char::is_control, " ") }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// "cannot `action` `path`: `cause`".
    #[cfg(feature = "cli")]
    pub(crate) fn io(action: &str, path: &Path, cause: io::Error) -> Self {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Self::new(format!("cannot {action} {}: {cause}", path.display()))
    }
}
