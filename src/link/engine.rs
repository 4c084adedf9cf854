//! What does the arithmetic on a file's frames.

use crate::code::Symbol;
use crate::error::Result;
use crate::model::FrameCodec;

/// Works on frames as they are on the link. They may be shortened, by any number of symbols.
pub trait Engine {
    /// The messages followed by their parity.
    fn encode(&mut self, messages: &[Symbol]) -> Result<Vec<Symbol>>;

    /// Corrects a frame that is longer than its parity. Gives, for each word, the symbols changed,
    /// or `None` if it failed and was left alone.
    fn decode(&mut self, frame: &mut [Symbol], erasures: &[usize]) -> Result<Vec<Option<usize>>>;
}

impl Engine for FrameCodec {
    fn encode(&mut self, messages: &[Symbol]) -> Result<Vec<Symbol>> {
        Ok(FrameCodec::encode(self, messages))
    }

    fn decode(&mut self, frame: &mut [Symbol], erasures: &[usize]) -> Result<Vec<Option<usize>>> {
        Ok(FrameCodec::decode(self, frame, erasures))
    }
}
