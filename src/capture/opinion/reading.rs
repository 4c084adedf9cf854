//! What a second opinion is about.

use crate::code::model::FrameCodec;
use crate::code::{Code, Symbol};
use crate::link::Scrambler;

/// Bits of evidence that a sound file gives about once in 16 million tries.
pub const DECISIVE_BITS: usize = 24;

/// The settings with which a file is decoded.
pub struct Reading {
    pub code: Code,
    pub codec: FrameCodec,
    pub depth: usize,
    pub punctured: usize,
    pub scrambler: Option<Scrambler>,
    /// Whether that scrambler is only the default. One that the user named is obeyed.
    pub is_scrambler_assumed: bool,
}

impl Reading {
    /// Whole words with no scrambler, where none can be named.
    pub fn new(code: &Code, depth: usize, dual_basis: bool) -> Self {
        let codec = FrameCodec::new(code, depth, dual_basis);
        Self { code: code.clone(), codec, depth, punctured: 0, scrambler: None, is_scrambler_assumed: false }
    }

    pub fn frame_length(&self) -> usize {
        (self.code.n() - self.punctured) * self.depth
    }
}

/// A frame of which every word has decoded. Its symbols are descrambled.
pub struct GoodFrame<'a> {
    pub first_word: usize,
    /// The symbols of the file before it, and before its marker if it has one.
    pub position: u64,
    /// The symbols between the last frame and this one, if it follows that one directly.
    pub lead: Option<&'a [Symbol]>,
    pub received: &'a [Symbol],
    pub corrected: &'a [Symbol],
}
