//! The exit status of a command that met no error.

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Exit status 0.
    Done,
    /// Exit status 1: some word was uncorrectable or differed, or nothing was found.
    Failed,
}

impl Outcome {
    pub fn done_if(success: bool) -> Self {
        if success {
            Self::Done
        } else {
            Self::Failed
        }
    }
}
