//! What a receiver gives.

use crate::code::Symbol;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkFrame {
    /// Without parity.
    pub message: Vec<Symbol>,
    /// For each word, the symbols changed, or `None` if it failed.
    pub words: Vec<Option<usize>>,
    /// The line may have slipped, so all its words count as failed, whatever the decoder made of them.
    pub misframed: bool,
}

impl LinkFrame {
    pub fn is_good(&self) -> bool {
        !self.words.contains(&None)
    }

    pub(super) fn misframed_if(mut self, misframed: bool) -> Self {
        if misframed {
            self.words.fill(None);
        }
        Self { misframed, ..self }
    }
}

/// What a receiver's outputs `locked` and `inverted` have shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkState {
    pub inverted: bool,
    pub lock_losses: usize,
}
