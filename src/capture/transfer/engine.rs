//! What does the arithmetic on a file's frames.

use crate::code::model::FrameCodec;
use crate::code::Symbol;
use crate::error::Result;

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

/// Takes over what a core made of `frame` with `padding` zeros in front of it, and gives the verdicts in
/// the frame's own order. `corrected` may lack the parity.
pub fn accept_padded(
    frame: &mut [Symbol],
    padding: usize,
    corrected: &[Symbol],
    verdicts: &[Option<usize>],
) -> Vec<Option<usize>> {
    let depth = verdicts.len();
    let (front, corrected) = corrected.split_at(padding);
    let verdict = |index: usize| {
        let padded_index = (index + padding) % depth;
        // The padding was never sent, so a codeword that differs there is not this word's.
        let kept_padding = front.iter().skip(padded_index).step_by(depth).all(|&symbol| symbol == 0);
        verdicts[padded_index].filter(|_| kept_padding)
    };
    let verdicts: Vec<_> = (0..depth).map(verdict).collect();
    for (position, (symbol, &corrected)) in frame.iter_mut().zip(corrected).enumerate() {
        if verdicts[position % depth].is_some() {
            *symbol = corrected;
        }
    }
    verdicts
}
