//! Decoding a capture, to see how its words fare.

use std::cell::LazyCell;

use super::settings::{Mask, Settings};
use super::words::{fits, is_idle, is_register_sequence};
use crate::capture::rates::theory::log2_chance_within;
use crate::code::model::{add_to, deinterleave, FrameCodec};
use crate::code::Symbol;

/// The words of a capture, by kind.
#[derive(Clone, Debug, Default)]
pub struct WordCounts {
    /// Words that fit many codes, and so are no evidence: one symbol over and over, or a scrambler's bare sequence.
    pub idle: usize,
    pub clean: usize,
    pub corrected: usize,
    pub failed: usize,
    /// Corrected words that lie no closer to a codeword than one random word in 256 does.
    pub(super) doubtful: usize,
    pub frames: usize,
    /// Frames with only idle words.
    pub idle_frames: usize,
    /// The other frames in which no word failed.
    pub good_frames: usize,
    /// Frames that end in zero, or whose first or last symbol was corrected.
    pub(super) oddly_ended_frames: usize,
    pub(super) symbols: usize,
    /// −log2 of the chance that random words would lie as close to codewords.
    pub(super) explained_bits: f64,
    /// The longest frame in which a word decoded.
    pub(super) longest: usize,
}

impl WordCounts {
    pub fn words(&self) -> usize {
        self.idle + self.busy()
    }

    /// The words that are not idle.
    pub fn busy(&self) -> usize {
        self.clean + self.corrected + self.failed
    }

    /// Whether most frames that are not idle decode. Flags are given only then.
    pub fn most_decode(&self) -> bool {
        2 * self.good_frames + self.idle_frames > self.frames
    }

    /// Whether the frames' ends show that they were cut in the wrong place. A slip is corrected there, and zeros behind
    /// a shortened word make a longer codeword.
    pub(super) fn is_miscut(&self) -> bool {
        self.oddly_ended_frames > 1 && 2 * self.oddly_ended_frames + self.idle_frames > self.frames
    }

    /// Counts a word with so many symbols `changed`, or `None` if it failed.
    pub(super) fn add(&mut self, changed: Option<usize>) {
        match changed {
            None => self.failed += 1,
            Some(0) => self.clean += 1,
            Some(_) => self.corrected += 1,
        }
    }

    /// Decodes `frames`, whose words may be shorter than those of the code.
    pub(super) fn take(settings: &Settings, frames: &[impl AsRef<[Symbol]>]) -> Self {
        let (code, depth) = (&settings.code, settings.depth);
        let codec = FrameCodec::new(code, 1, settings.dual_basis);
        // With so short a message, every codeword is a short register's output.
        let is_sequence =
            |word: &[Symbol]| code.k() > 2 * code.m() && is_register_sequence(word, code.field());
        // One scrambler's bare sequence, with another taken off it, can be a codeword too.
        let mask = LazyCell::new(|| match settings.mask {
            Mask::Known(Some(scrambler)) => scrambler.symbols(settings.frame_length(), code.m()),
            _ => Vec::new(),
        });
        let hides_sequence = |word: &[Symbol], index: usize| {
            !mask.is_empty() && {
                let mut on_line = deinterleave(&mask, depth, index);
                add_to(&mut on_line, word);
                word.len() == on_line.len() && is_sequence(&on_line)
            }
        };
        let mut counts = Self { frames: frames.len(), ..Self::default() };
        for frame in frames.iter().map(AsRef::as_ref) {
            let (idle, failed, mut has_odd_end) = (counts.idle, counts.failed, false);
            counts.symbols += frame.len();
            if !fits(frame, depth, code.parity() + 1..=code.n()) {
                counts.failed += depth;
                continue;
            }
            for index in 0..depth {
                let mut word = deinterleave(frame, depth, index);
                settings.reversal.apply(&mut word, code.m());
                let (first, last) = (word.first().copied(), word.last().copied());
                let Some(changed) = codec.decode(&mut word, &[])[0] else {
                    counts.failed += 1;
                    continue;
                };
                counts.longest = counts.longest.max(frame.len());
                if is_idle(&word) || is_sequence(&word) || hides_sequence(&word, index) {
                    counts.idle += 1;
                    continue;
                }
                let bits = -log2_chance_within(code, word.len(), changed).min(0.0);
                counts.add(Some(changed));
                counts.explained_bits += bits;
                counts.doubtful += usize::from(changed > 0 && bits < 8.0);
                let is_odd_end = word.last() == Some(&0) || word.last() != last.as_ref();
                has_odd_end |=
                    index == 0 && word.first() != first.as_ref() || index + 1 == depth && is_odd_end;
            }
            let is_idle = counts.idle == idle + depth;
            counts.oddly_ended_frames += usize::from(has_odd_end);
            counts.idle_frames += usize::from(is_idle);
            counts.good_frames += usize::from(!is_idle && counts.failed == failed);
        }
        counts
    }
}
