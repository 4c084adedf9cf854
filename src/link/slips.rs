//! What gives away a frame that decodes and was never sent: fill, and a word that has slipped.
//!
//! A full-length code is cyclic, so a frame that lost or gained whole symbols near its start decodes to a rotated
//! codeword. A marker in its place behind the frame rules that out. But real lines have gaps, so a frame that no marker
//! closes is judged by where its corrections lie: a gain shows at its start, and a loss at its end.

use super::protocol::LineFormat;
use super::scrambler::Scrambler;
use crate::code::model::berlekamp_massey;
use crate::code::Symbol;

/// How readily corrections at a frame's end are taken for a slip.
#[derive(Clone, Copy)]
pub enum Suspicion {
    /// Never: it follows another frame, on a line whose bursts can ruin both its end and the marker behind it.
    Low,
    /// If both of its last two symbols were corrected.
    Usual,
    /// If its last one was, since a marker came early.
    High,
}

/// The signs in the frames of one link. The models read them here, and the hardware in `stages/judge`.
pub struct Signs {
    pub scrambler: Option<Scrambler>,
    /// If the sequence is a codeword, as no scrambler's zeros are: the distances at which the lowest bits of its symbols
    /// sum to zero.
    pub recurrence: Option<Vec<usize>>,
    depth: usize,
    m: usize,
}

impl Signs {
    /// Symbols in a row that show the scrambler's sequence in a message. Chance does that once in 2^32.
    pub const TELLING_RUN: usize = 32;
    /// Corrections that are too many to lie only in the first bits of symbols by chance.
    pub const TELLING_CORRECTIONS: usize = 8;

    pub fn new(scrambler: Option<Scrambler>, format: &LineFormat) -> Self {
        let mut sequence = Scrambler::sequence(scrambler, format.frame_length(), format.code.m());
        let is_codeword = format.codec(false).decode(&mut sequence, &[]).iter().all(|&word| word == Some(0));
        let lowest_bits: Vec<Symbol> = sequence.iter().map(|symbol| symbol & 1).collect();
        let terms = is_codeword.then(|| berlekamp_massey(format.code.field(), &lowest_bits, vec![1]));
        let recurrence =
            terms.map(|terms| (0..terms.len()).filter(|&distance| terms[distance] != 0).collect());
        Self { scrambler, recurrence, depth: format.depth, m: format.code.m() }
    }

    /// Whether each `corrected` word is one symbol repeated, once the `sequence` is on it again.
    pub fn is_fill(&self, corrected: &[Symbol], sequence: &[Symbol]) -> bool {
        let on_line = |at: usize| corrected[at] ^ sequence[at];
        (self.depth..corrected.len()).all(|at| on_line(at) == on_line(at - self.depth))
    }

    /// Whether a frame looks as if it had slipped.
    pub fn show_slip(
        &self,
        received: &[Symbol],
        corrected: &[Symbol],
        words: &[Option<usize>],
        suspicion: Suspicion,
    ) -> bool {
        let length = received.len();
        let [first, last_but_one, last] = [0, length - 2, length - 1].map(|at| received[at] != corrected[at]);
        let lost = match suspicion {
            Suspicion::Low => false,
            Suspicion::Usual => last && last_but_one,
            Suspicion::High => last,
        };
        first || lost || self.is_shifted(received, corrected, words)
    }

    /// Whether a frame is an idle one that is out by a few bits. `stages/judge/shift.rs` says what gives that away.
    fn is_shifted(&self, received: &[Symbol], frame: &[Symbol], words: &[Option<usize>]) -> bool {
        let (is_scrambled, other_bits) = (self.scrambler.is_some(), (1 << (self.m - 1)) - 1);
        let has_only_first_bits_wrong = || {
            words.iter().flatten().sum::<usize>() >= Self::TELLING_CORRECTIONS
                && received
                    .iter()
                    .zip(frame)
                    .all(|(received, corrected)| (received ^ corrected) & other_bits == 0)
        };
        let (Some(recurrence), mut run) = (&self.recurrence, 0) else { return false };
        let bit = |at: usize, distance: usize| at.checked_sub(distance).map_or(0, |at| frame[at] & 1);
        let change = |at: usize, distance: usize| bit(at, distance) ^ bit(at, distance + self.depth);
        (is_scrambled || has_only_first_bits_wrong())
            && (0..frame.len()).any(|at| {
                let obeys = recurrence.iter().fold(0, |sum, &distance| sum ^ change(at, distance)) == 0;
                run = if obeys { run + 1 } else { 0 };
                run >= Self::TELLING_RUN && (change(at, 0) == 1 || !is_scrambled)
            })
    }
}
