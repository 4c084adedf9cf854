//! The sequences that are XORed onto frames.

use super::bits::LineBits;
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
    /// Each eight bits of the sequence are sent in reverse.
    mirrors_bytes: bool,
}

impl Scrambler {
    /// x^8 + x^7 + x^5 + x^3 + 1, of CCSDS 131.0-B.
    pub const CCSDS: Self = Self::new(0b1001_0101, 0xff, 8);
    /// x^17 + x^14 + 1, of the same standard.
    pub const CCSDS_LONG: Self = Self::new(1 << 16 | 1 << 2, 0b0_0011_1000_1110_0011, 17);
    /// x^8 + x^6 + x^4 + x^3 + x^2 + x + 1, of CCSDS's telecommands.
    pub const CCSDS_TC: Self = Self::new(0b1111_1010, 0xff, 8);
    /// x^9 + x^5 + 1, of TI's radios, which fill each byte from its lowest bit.
    pub const PN9: Self = Self { mirrors_bytes: true, ..Self::new(1 << 8 | 1 << 3, 0x1ff, 9) };
    /// 1 + x^14 + x^15, of EN 300 421.
    pub const DVB: Self = Self::new(0b11 << 13, 0b000_0001_1111_1011, 15);
    /// 1 + x + x^3 + x^12 + x^16, of G.709.
    pub const OTU: Self = Self::new(1 << 15 | 1 << 11 | 0b101, 0xffff, 16);
    /// Those that `--scrambler` knows by name.
    pub const NAMED: [(&str, Option<Self>); 5] = [
        ("none", None),
        ("ccsds", Some(Self::CCSDS)),
        ("ccsds-long", Some(Self::CCSDS_LONG)),
        ("ccsds-tc", Some(Self::CCSDS_TC)),
        ("pn9", Some(Self::PN9)),
    ];

    const fn new(taps: u32, start: u32, bits: usize) -> Self {
        Self { taps, start, bits, mirrors_bytes: false }
    }

    /// The value of `--scrambler`.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        if let Some((_, named)) = Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()))
        {
            return Ok(*named);
        }
        let refuse = |problem: &str| Error::new(format!("--scrambler {text}: {problem}"));
        let (tap_list, digits) = text.split_once(':').ok_or_else(|| {
            refuse("use none, ccsds, ccsds-long, ccsds-tc, pn9, or TAPS:START, such as 1,3,5,8:11111111")
        })?;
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
        Ok(Some(Self::new(taps, start, digits.len())))
    }

    /// What [`Self::parse`] reads.
    pub fn name(scrambler: Option<Self>) -> String {
        let spelt = |Self { taps, start, bits, .. }: Self| {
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

    /// Whether its state alone says what the next symbol of `m` bits is, as hardware needs.
    pub fn suits(self, m: usize) -> bool {
        !self.mirrors_bytes || m == 8
    }

    /// Takes the next symbol out of `state`, with the first in time highest. It has so many `bits` as [`Self::suits`] it.
    pub fn take(self, state: &mut u32, bits: usize) -> u32 {
        let taken = (0..bits).fold(0, |taken, _| {
            let (first, feedback) = (*state >> (self.bits - 1), (*state & self.taps).count_ones() & 1);
            *state = (*state ^ first << (self.bits - 1)) << 1 | feedback;
            taken << 1 | first
        });
        if self.mirrors_bytes {
            (taken as u8).reverse_bits().into()
        } else {
            taken
        }
    }

    /// What a `scrambler`, or none, XORs onto `count` symbols of `m` bits.
    pub fn sequence(scrambler: Option<Self>, count: usize, m: usize) -> Vec<Symbol> {
        scrambler.map_or_else(|| vec![0; count], |scrambler| scrambler.symbols(count, m))
    }

    /// The sequence from its start, as `count` symbols of `m` bits.
    pub fn symbols(self, count: usize, m: usize) -> Vec<Symbol> {
        if !self.suits(m) {
            let mut bits = LineBits::default();
            bits.extend(&self.symbols((count * m).div_ceil(8), 8), 8);
            return bits.symbols(0, count, m);
        }
        let mut state = self.start;
        (0..count).map(|_| self.take(&mut state, m) as Symbol).collect()
    }
}
