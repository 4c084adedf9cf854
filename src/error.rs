//! The one error type.

use std::io;
use std::path::Path;

/// Why a request was refused or could not be carried out, as one line that names the cause.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        // Messages quote file names and flags, which may hold line breaks or terminal escapes.
        Self { message: message.into().replace(char::is_control, " ") }
    }

    /// "cannot `action` `path`: `cause`".
    pub(crate) fn io(action: &str, path: &Path, cause: io::Error) -> Self {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Self::new(format!("cannot {action} {}: {cause}", path.display()))
    }
}
