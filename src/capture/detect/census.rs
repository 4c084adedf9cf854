//! Decoding a capture, to see how its words fare.

use super::settings::Settings;
use super::words::{fits, is_idle};
use crate::capture::rates::theory::log2_chance_within;
use crate::code::model::{deinterleave, FrameCodec};
use crate::code::Symbol;

/// The words of a capture, by kind.
#[derive(Clone, Debug, Default)]
pub struct Census {
    /// Codewords that are one symbol over and over, usually zero.
    pub idle: usize,
    pub clean: usize,
    pub corrected: usize,
    pub failed: usize,
    /// Corrected words of which chance would correct a good share.
    pub(super) doubtful: usize,
    pub(super) frames: usize,
    pub(super) idle_frames: usize,
    pub(super) symbols: usize,
    /// −log2 of the chance that random words would lie as close to codewords.
    pub(super) explained_bits: f64,
    /// The longest frame in which a word decoded.
    pub(super) longest: usize,
}

impl Census {
    pub fn words(&self) -> usize {
        self.idle + self.busy()
    }

    /// The words that are not idle.
    pub fn busy(&self) -> usize {
        self.clean + self.corrected + self.failed
    }

    pub(super) fn take(unshortened: &Settings, depth: usize, frames: &[&[Symbol]]) -> Self {
        let code = &unshortened.code;
        let codec = FrameCodec::new(code, 1, unshortened.dual_basis);
        let symbols = frames.iter().map(|frame| frame.len()).sum();
        let mut census = Self { frames: frames.len(), symbols, ..Self::default() };
        for frame in frames.iter().filter(|frame| fits(frame, depth, code.parity() + 1..=code.n())) {
            census.idle_frames += usize::from(is_idle(frame));
            for mut word in (0..depth).map(|index| deinterleave(frame, depth, index)) {
                unshortened.reversal.apply(&mut word, code.m());
                let Some(changed) = codec.decode(&mut word, &[])[0] else { continue };
                match changed {
                    0 if is_idle(&word) => census.idle += 1,
                    0 => census.clean += 1,
                    _ => census.corrected += 1,
                }
                if !is_idle(&word) {
                    let bits = -log2_chance_within(code, word.len(), changed).min(0.0);
                    census.explained_bits += bits;
                    census.doubtful += usize::from(changed > 0 && bits < 8.0);
                }
                census.longest = census.longest.max(frame.len());
            }
        }
        census.failed = frames.len() * depth - census.words();
        census
    }
}
