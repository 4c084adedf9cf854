//! What a receiver gives.

use crate::code::Symbol;

#[derive(Clone, Debug)]
pub struct LinkFrame {
    /// Without parity.
    pub message: Vec<Symbol>,
    /// For each word, the symbols changed, or `None` if it failed.
    pub words: Vec<Option<usize>>,
    /// The line may have slipped, so all its words count as failed, whatever the decoder made of them.
    pub misframed: bool,
    pub source: Source,
}

/// Where a frame was on the line. The model knows this, and the hardware does not show it.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The channel bit at which its marker starts.
    pub start: u64,
    /// The protocol's bit behind the frame.
    pub end: u64,
    /// Frames that the rhythm of the line has places for, between the last frame and this one.
    pub missing: usize,
    /// Whether noise lies before it, in which the receiver may have passed over frames.
    pub may_hide_frames: bool,
    /// The symbols between the last frame and this one, if only its marker is there.
    pub lead: Option<Vec<Symbol>>,
    /// Its words once they are descrambled, and once they are corrected too.
    pub received: Vec<Symbol>,
    pub corrected: Vec<Symbol>,
}

/// By what a receiver's ports show.
impl PartialEq for LinkFrame {
    fn eq(&self, other: &Self) -> bool {
        (&self.message, &self.words, self.misframed) == (&other.message, &other.words, other.misframed)
    }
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
