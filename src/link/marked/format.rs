//! How a frame lies behind its marker.

use crate::code::model::berlekamp_massey;
use crate::code::Symbol;
use crate::link::marker::Marker;
use crate::link::protocol::LineFormat;
use crate::link::scrambler::Scrambler;
use crate::link::stages::sync::MarkerSpacing;

/// The marker, and then a frame that is XORed with the scrambler's sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marked {
    pub marker: Marker,
    pub scrambler: Option<Scrambler>,
}

impl Marked {
    /// Symbols in a row that show the scrambler's sequence in a message. Chance does that once in 2^32.
    pub const TELLING_RUN: usize = 32;
    /// Corrections that are too many to lie only in the first bits of symbols by chance.
    pub const TELLING_CORRECTIONS: usize = 8;
    pub const CCSDS: Self = Self { marker: Marker::CCSDS, scrambler: Some(Scrambler::CCSDS) };

    /// What is XORed onto each symbol of a frame.
    pub fn sequence(&self, format: &LineFormat) -> Vec<Symbol> {
        Scrambler::sequence(self.scrambler, format.frame_length(), format.code.m())
    }

    /// If the sequence is a codeword, as no scrambler's zeros are: the distances at which the lowest bits of its symbols sum to zero.
    pub fn recurrence(&self, format: &LineFormat) -> Option<Vec<usize>> {
        let mut sequence = self.sequence(format);
        let is_codeword = format.codec(false).decode(&mut sequence, &[]).iter().all(|&word| word == Some(0));
        let lowest_bits: Vec<Symbol> = sequence.iter().map(|symbol| symbol & 1).collect();
        let terms = is_codeword.then(|| berlekamp_massey(format.code.field(), &lowest_bits, vec![1]))?;
        Some((0..terms.len()).filter(|&distance| terms[distance] != 0).collect())
    }

    pub fn spacing(format: &LineFormat) -> MarkerSpacing {
        MarkerSpacing::new(format.period(), format.code.t() * format.depth * format.code.m())
    }
}
