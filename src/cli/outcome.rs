//! The exit status of a command that gave its report.

use super::console;
use crate::error::Error;

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Exit status 0.
    Done,
    /// Exit status 1: some word was uncorrectable or differed, or nothing was found.
    Failed,
    /// Exit status 2: an error, of which the report has told.
    Broken,
}

impl Outcome {
    pub fn broken_by(error: Error) -> Self {
        console::note(&format!("error: {error}"));
        Self::Broken
    }

    pub fn done_if(success: bool) -> Self {
        if success {
            Self::Done
        } else {
            Self::Failed
        }
    }
}
