//! The rules by which a receiver finds the alignment of an inner code. The model and the hardware both follow them.
//!
//! Under the right alignment, the best path's metric grows by a small share of the values' magnitudes, and under a wrong
//! one by twice that or more. A *score* sums the excess over a share in between. When it passes a limit, the next
//! alignment is tried. That takes a few hundred bits each. So at rate 1/2 the receiver also knows how the marker is
//! coded, and takes the alignment from there at once.

use super::code::{InnerCode, InnerRate, MEMORY};
use crate::link::marker::Marker;

/// The score is read once in so many pairs of values, and acted on half as many later. That hides any pipeline.
pub const CHECK_PAIRS: usize = 64;
/// Bits of the score below its unit.
pub const FRACTION_BITS: usize = 8;
/// What a step with no signal at all adds to the score, so that silence does not pass for a lock.
pub const SILENCE: usize = 32;

/// The bits of an alignment. With `ODD`, a pair is the last value of one beat and the first of the next.
pub const NEGATED: usize = 1;
pub const SWAPPED: usize = 2;
pub const ODD: usize = 4;

#[derive(Clone, Debug)]
pub struct Search {
    pub code: InnerCode,
    /// The share in between, in 256ths.
    pub share: usize,
    pub limit: usize,
    /// The checks that an alignment has to pass to be trusted.
    pub checks_to_trust: usize,
    /// The checks after which it is left if no frame has come, or 0 if it never is.
    pub patience: usize,
    pub marker: Option<CodedMarker>,
}

/// The start of a marker as it is on the line, without the steps that depend on what came before it.
#[derive(Clone, Debug)]
pub struct CodedMarker {
    /// X and Y of each step.
    pub pairs: Vec<[bool; 2]>,
    /// The most wrong bits with which it displaces a trusted alignment, and any other.
    pub sure: usize,
    pub likely: usize,
}

impl Search {
    /// The pairs by which the values wait for the marker's end. They are a whole number of periods at every rate, and
    /// leave the decoder 16 steps in which to forget the old alignment.
    const MARKER_LEAD: usize = 48;

    /// For frames of `period` bits, before which is a `marker`, perhaps in NRZ-M.
    pub fn new(code: InnerCode, marker: Option<Marker>, nrzm: bool, period: usize) -> Self {
        // Where a concatenated code just works, the right alignment gives 4.3, 1.8, 1.0, 0.5 and 0.3%, and seldom a
        // score of 32. A wrong one gives 8.3, 4.2, 2.7, 1.5 and 1.0%, and half as much again with hard decisions.
        let (share, limit, checks_to_trust): (usize, usize, usize) = match code.rate {
            InnerRate::Half => (16, 64, 32),
            InnerRate::TwoThirds => (8, 48, 32),
            InnerRate::ThreeQuarters => (5, 40, 32),
            InnerRate::FiveSixths | InnerRate::SevenEighths => {
                (2 + usize::from(code.rate.steps() == 5), 32, 64)
            }
        };
        // At rate 5/6 a mirrored spectrum is a stream of the code too. Only its lack of frames shows it. A link locks
        // within three frames, or for DVB within twelve packets.
        let is_ambiguous = code.qpsk && code.rate == InnerRate::FiveSixths;
        let patient_pairs = code.rate.channel_bits((4 * period).max(12 * 1632) as u64) as usize / 2;
        Self {
            code,
            share: if code.soft_bits == 1 { (3 * share).div_ceil(2) } else { share },
            limit: (limit << FRACTION_BITS) * code.largest().div_ceil(2) / 4,
            checks_to_trust,
            patience: if is_ambiguous { patient_pairs / CHECK_PAIRS } else { 0 },
            marker: marker
                .filter(|_| code.rate == InnerRate::Half)
                .and_then(|marker| CodedMarker::new(&code, marker, nrzm)),
        }
    }

    /// Those of the eight that a line can have. A half turn only inverts the bits, which the link undoes.
    pub fn alignments(&self) -> Vec<usize> {
        (0..2 * ODD).filter(|alignment| self.code.qpsk || alignment % ODD == 0).collect()
    }

    /// The places at which the puncturing pattern can start, in pairs.
    pub fn phases(&self) -> usize {
        let values = self.code.rate.pattern().len();
        values / (2 - values % 2)
    }

    /// The pairs by which the values are delayed.
    pub fn lead(&self) -> usize {
        self.marker.as_ref().map_or(0, |_| Self::MARKER_LEAD)
    }

    /// As [`InnerCode::flush_values`], for the whole receiver and a marker's place behind its last frame.
    pub fn flush_values(&self) -> usize {
        self.code.flush_values() + 2 * (self.lead() + 2 * u64::BITS as usize)
    }
}

/// One that stands in where a link has none.
impl Default for CodedMarker {
    fn default() -> Self {
        Self { pairs: vec![[false, true]], sure: 0, likely: 0 }
    }
}

impl CodedMarker {
    /// Gives nothing for a marker so short that noise often holds it.
    fn new(code: &InnerCode, marker: Marker, nrzm: bool) -> Option<Self> {
        let shift_in = |register: &mut usize, place: usize| {
            *register =
                *register << 1 | (marker.value() >> place) as usize & 1 ^ *register & usize::from(nrzm);
            Some(code.taps.bits(*register))
        };
        let pairs: Vec<_> = (0..marker.bits()).rev().take(32).scan(0, shift_in).skip(MEMORY).collect();
        // The most wrong bits that noise matches with less than this chance.
        let tolerance = |chance: f64| {
            let bits = 2 * pairs.len();
            let (mut exactly, mut at_most) = (0.5f64.powi(bits as i32), 0.0);
            (0..bits)
                .take_while(move |&wrong| {
                    at_most += exactly;
                    exactly *= (bits - wrong) as f64 / (wrong + 1) as f64;
                    at_most < chance
                })
                .last()
        };
        Some(Self { sure: tolerance(1e-10)?, likely: tolerance(1.1e-6)?, pairs })
    }
}
