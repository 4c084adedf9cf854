//! The sequences that are XORed onto frames.

use crate::code::Symbol;
use crate::error::{Error, Result};

const MOST_BITS: usize = 32;

/// A sequence that begins with some given bits. After them, `b[i]` is the XOR of `b[i − tap]` over its taps.
///
/// Its state is its next bits, as many as were given, with the first in time highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scrambler {
    /// Bit `tap` − 1 is set for each tap.
    taps: u32,
    start: u32,
    bits: usize,
}

impl Scrambler {
    /// x^8 + x^7 + x^5 + x^3 + 1, of CCSDS 131.0-B.
    pub const CCSDS: Self = Self { taps: 0b1001_0101, start: 0xff, bits: 8 };
    /// x^17 + x^14 + 1, of the same standard.
    pub const CCSDS_LONG: Self = Self { taps: 1 << 16 | 1 << 2, start: 0b0_0011_1000_1110_0011, bits: 17 };
    /// 1 + x^14 + x^15, of EN 300 421.
    pub const DVB: Self = Self { taps: 0b11 << 13, start: 0b000_0001_1111_1011, bits: 15 };
    /// Those that `--scrambler` knows by name.
    pub const NAMED: [(&str, Option<Self>); 3] =
        [("none", None), ("ccsds", Some(Self::CCSDS)), ("ccsds-long", Some(Self::CCSDS_LONG))];

    /// The value of `--scrambler`.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        if let Some((_, named)) = Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()))
        {
            return Ok(*named);
        }
        let refuse = |problem: &str| Error::new(format!("--scrambler {text}: {problem}"));
        let (tap_list, digits) = text
            .split_once(':')
            .ok_or_else(|| refuse("use none, ccsds, ccsds-long, or TAPS:START, such as 1,3,5,8:11111111"))?;
        let (digits, mut taps) = (digits.trim(), 0);
        let is_binary = digits.len() <= MOST_BITS && digits.chars().all(|digit| "01".contains(digit));
        let start = u32::from_str_radix(digits, 2).ok().filter(|&start| is_binary && start != 0);
        let start = start.ok_or_else(|| refuse("START must be 1 to 32 binary digits, not all of them 0"))?;
        for tap in tap_list.split(',') {
            let tap = tap.trim().parse().ok().filter(|tap| (1..=digits.len()).contains(tap));
            let tap = tap.ok_or_else(|| {
                refuse(&format!("each tap must be a number from 1 to {}, the length of START", digits.len()))
            })?;
            if taps >> (tap - 1) & 1 == 1 {
                return Err(refuse(&format!("tap {tap} is there twice; give each once")));
            }
            taps |= 1 << (tap - 1);
        }
        Ok(Some(Self { taps, start, bits: digits.len() }))
    }

    /// What [`Self::parse`] reads.
    pub fn name(scrambler: Option<Self>) -> String {
        let spelt = |Self { taps, start, bits }: Self| {
            let taps = (1..=bits).filter(|tap| taps >> (tap - 1) & 1 == 1).map(|tap| tap.to_string());
            format!("{}:{start:0bits$b}", taps.collect::<Vec<_>>().join(","))
        };
        let named = Self::NAMED.iter().find(|(_, named)| *named == scrambler);
        named.map(|(name, _)| (*name).to_owned()).or(scrambler.map(spelt)).unwrap_or_default()
    }

    pub fn state_bits(self) -> usize {
        self.bits
    }

    pub fn start(self) -> u32 {
        self.start
    }

    /// Takes the next `bits` bits out of `state`, with the first in time highest.
    pub fn take(self, state: &mut u32, bits: usize) -> u32 {
        (0..bits).fold(0, |taken, _| {
            let (first, feedback) = (*state >> (self.bits - 1), (*state & self.taps).count_ones() & 1);
            *state = (*state ^ first << (self.bits - 1)) << 1 | feedback;
            taken << 1 | first
        })
    }

    /// What a `scrambler`, or none, XORs onto `count` symbols of `m` bits.
    pub fn sequence(scrambler: Option<Self>, count: usize, m: usize) -> Vec<Symbol> {
        scrambler.map_or_else(|| vec![0; count], |scrambler| scrambler.symbols(count, m))
    }

    /// The sequence from its start, as `count` symbols of `m` bits.
    pub fn symbols(self, count: usize, m: usize) -> Vec<Symbol> {
        let mut state = self.start;
        (0..count).map(|_| self.take(&mut state, m) as Symbol).collect()
    }
}
