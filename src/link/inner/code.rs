//! The code: its two polynomials, and which of their bits each rate sends.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// The input bits that the encoder remembers. A *state* is those bits, with the newest lowest.
pub const MEMORY: usize = 6;
pub const STATES: usize = 1 << MEMORY;
pub const BUTTERFLIES: usize = STATES / 2;

/// The rate of an inner code: bits for each channel bit.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[serde(into = "String")]
#[allow(missing_docs)]
pub enum InnerRate {
    #[strum(serialize = "1/2")]
    Half,
    #[strum(serialize = "2/3")]
    TwoThirds,
    #[strum(serialize = "3/4")]
    ThreeQuarters,
    #[strum(serialize = "5/6")]
    FiveSixths,
    #[strum(serialize = "7/8")]
    SevenEighths,
}

impl From<InnerRate> for String {
    fn from(rate: InnerRate) -> Self {
        rate.to_string()
    }
}

/// One channel bit of a puncturing pattern.
#[derive(Clone, Copy, Debug)]
pub struct Sent {
    /// Its polynomial: 0 for X, and 1 for Y.
    pub polynomial: usize,
    /// Whether it is the last that is sent for its input bit.
    pub ends_step: bool,
}

impl InnerRate {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 5] =
        [Self::Half, Self::TwoThirds, Self::ThreeQuarters, Self::FiveSixths, Self::SevenEighths];

    /// For each input bit of a period, whether X is sent, and Y. From EN 300 421, table 2.
    fn kept(self) -> [&'static str; 2] {
        match self {
            Self::Half => ["1", "1"],
            Self::TwoThirds => ["10", "11"],
            Self::ThreeQuarters => ["101", "110"],
            Self::FiveSixths => ["10101", "11010"],
            Self::SevenEighths => ["1000101", "1111010"],
        }
    }

    /// The channel bits of a period, in the order of time.
    pub(crate) fn pattern(self) -> Vec<Sent> {
        let [x, y] = self.kept().map(|kept| kept.chars().map(|digit| digit == '1'));
        let step = |(x, y): (bool, bool)| {
            [
                x.then_some(Sent { polynomial: 0, ends_step: !y }),
                y.then_some(Sent { polynomial: 1, ends_step: true }),
            ]
        };
        x.zip(y).flat_map(step).flatten().collect()
    }

    /// The input bits of a period. It has one channel bit more.
    pub(crate) fn steps(self) -> u64 {
        self.kept()[0].len() as u64
    }

    /// The channel bits that are sent for the first so many `bits`. A period's first bit is the one that sends two.
    pub(crate) fn channel_bits(self, bits: u64) -> u64 {
        bits + bits.div_ceil(self.steps())
    }

    pub(crate) fn value(self) -> f64 {
        self.steps() as f64 / (self.steps() + 1) as f64
    }
}

/// The two polynomials of an inner code, as `--inner-taps` takes them. Parse it from text such as `171,~133`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(into = "String")]
pub struct InnerTaps([(u8, bool); 2]);

impl InnerTaps {
    pub(crate) const PLAIN: Self = Self([(0o171, false), (0o133, false)]);
    /// CCSDS 131.0-B inverts the second at rate 1/2, so that a constant input still gives edges.
    pub(crate) const CCSDS: Self = Self([(0o171, false), (0o133, true)]);

    /// The same in the other order.
    #[cfg(feature = "cli")]
    pub(crate) fn swapped(self) -> Self {
        Self([self.0[1], self.0[0]])
    }

    /// X and Y for a `register` of the last seven input bits, with the newest lowest.
    pub(crate) fn bits(self, register: usize) -> [bool; 2] {
        self.0.map(|(taps, inverts)| {
            ((taps.reverse_bits() >> 1) & register as u8).count_ones() % 2 != u32::from(inverts)
        })
    }
}

impl FromStr for InnerTaps {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |problem: &str| Error::new(format!("--inner-taps {text}: {problem}"));
        let polynomial = |text: &str| {
            let digits = text.trim().strip_prefix('~');
            Some((u8::from_str_radix(digits.unwrap_or(text).trim(), 8).ok()?, digits.is_some()))
        };
        let both = text.split_once(',').and_then(|(x, y)| Some([polynomial(x)?, polynomial(y)?]));
        let both = both.ok_or_else(|| {
            refuse("give two polynomials in octal, with ~ for one that is inverted, such as 171,~133")
        })?;
        // The butterfly needs the taps at both ends. With an odd number, an inverted line only inverts the bits.
        if both.iter().any(|(taps, _)| taps & 0o301 != 0o101 || taps.count_ones() % 2 == 0) {
            return Err(refuse("each needs seven bits, of which the first, the last and an odd number in all are set, as in 171"));
        }
        let (mut a, mut b) = (both[0].0, both[1].0);
        while b != 0 {
            (a, b) = if a.leading_zeros() > b.leading_zeros() {
                (b, a)
            } else {
                (a ^ b << (b.leading_zeros() - a.leading_zeros()), b)
            };
        }
        if a != 1 {
            return Err(refuse(
                "they have a common factor, so a few errors could spoil all that follows; try 171,133",
            ));
        }
        Ok(Self(both))
    }
}

impl fmt::Display for InnerTaps {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(
            &self.0.map(|(taps, inverts)| format!("{}{taps:o}", if inverts { "~" } else { "" })).join(","),
        )
    }
}

impl From<InnerTaps> for String {
    fn from(taps: InnerTaps) -> Self {
        taps.to_string()
    }
}

/// How a Viterbi decoder is built. Both give the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Viterbi {
    /// All butterflies at once: a bit every cycle
    Parallel,
    /// One butterfly in each cycle: a bit every 36 cycles
    Serial,
}

/// An inner code, and the line that it is sent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InnerCode {
    pub rate: InnerRate,
    pub taps: InnerTaps,
    pub qpsk: bool,
    /// Bits in a soft value.
    pub soft_bits: usize,
    /// Channel bits in a beat of the line.
    pub beat_values: usize,
    pub viterbi: Viterbi,
}

impl InnerCode {
    pub const USUAL_SOFT_BITS: usize = 4;

    /// The largest magnitude that counts. The lowest value of a two's complement is taken as one more.
    pub fn largest(&self) -> usize {
        ((1 << (self.soft_bits - 1)) - 1).max(1)
    }

    /// The mean magnitude at which soft values decode best: about half of the largest.
    pub fn level(soft_bits: usize) -> f32 {
        (0.49 * (1 << (soft_bits - 1)) as f32).max(1.6)
    }

    /// The soft value of a clean `bit`.
    pub fn clean(&self, bit: bool) -> u16 {
        let magnitude = self.largest().div_ceil(2) as i16;
        match self.soft_bits {
            1 => bit.into(),
            bits => (if bit { magnitude } else { -magnitude }) as u16 & ((1 << bits) - 1),
        }
    }

    /// The steps over which a path is traced back before its bits count. Bits are decided in blocks of as many.
    ///
    /// Twice as many would save 4% of the wrong bytes at rate 1/2, 18% at 2/3, and 63% at 7/8.
    pub fn traceback(&self) -> usize {
        if self.rate == InnerRate::Half {
            64
        } else {
            128
        }
    }

    /// The bits that have left the hardware after so many `steps`. A serial trellis gives a block in half a block's time.
    pub fn bits_out_after(&self, steps: u64) -> u64 {
        let block = self.traceback() as u64;
        match self.viterbi {
            Viterbi::Parallel => steps.saturating_sub(4 * block),
            Viterbi::Serial => {
                (steps - steps % block + (2 * (steps % block)).min(block)).saturating_sub(3 * block)
            }
        }
    }

    /// Soft values of zero behind a line's last one, which push every bit of it through the Viterbi decoder.
    pub fn flush_values(&self) -> usize {
        self.rate.channel_bits(4 * self.traceback() as u64 + 1).next_multiple_of(2) as usize
    }
}
