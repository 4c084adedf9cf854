//! A line, cut into rows at the places where some bits recur.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use crate::code::Symbol;
use crate::link::{LineBits, Marker};

/// Rows enough to tell a constant bit from a random one.
const VOTERS: usize = 32;
pub const SHORTEST_MARKER: usize = 8;

/// A place where the recurring bits start.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub at: u64,
    pub inverted: bool,
}

/// Offsets count in bits from each row's hit.
pub struct Rows<'a> {
    pub line: &'a LineBits,
    /// The bits from one hit to the next, where they are close. A frame is no longer.
    pub spacing: usize,
    /// In rising order.
    pub hits: Vec<Hit>,
}

impl Rows<'_> {
    /// The `length` symbols from `offset` on, of each row that has them, in its hit's polarity.
    fn read(&self, offset: i64, length: usize, m: usize) -> impl Iterator<Item = (Hit, Vec<Symbol>)> + '_ {
        self.hits.iter().filter_map(move |&hit| {
            let is_whole = |start: &u64| start + (length * m) as u64 <= self.line.end();
            let symbols = self.line.symbols(hit.at.checked_add_signed(offset).filter(is_whole)?, length, m);
            let polarity = Symbol::from(hit.inverted) * ((1 << m) - 1);
            Some((hit, symbols.into_iter().map(|symbol| symbol ^ polarity).collect()))
        })
    }

    /// Up to `most` different frames of `length` symbols from `offset` on.
    pub fn sample(&self, offset: i64, length: usize, m: usize, most: usize) -> Vec<Vec<Symbol>> {
        const MOST_READ: usize = 256;
        let (mut seen, frames) = (HashSet::new(), self.read(offset, length, m).take(MOST_READ));
        frames.map(|(_, frame)| frame).filter(|frame| seen.insert(frame.clone())).take(most).collect()
    }

    /// All such frames, less those whose hit lies inside the frame before.
    pub fn frames(&self, offset: i64, length: usize, m: usize) -> Vec<Vec<Symbol>> {
        let mut frames: Vec<_> = self.read(offset, length, m).collect();
        frames.dedup_by(|(next, _), (kept, _)| next.at < kept.at + (length * m) as u64);
        frames.into_iter().map(|(_, frame)| frame).collect()
    }

    /// The bit at each of `offsets`, if nearly all rows agree on it.
    pub fn constant_bits(&self, offsets: Range<i64>) -> Vec<Option<bool>> {
        let bit = |offset: i64| {
            let votes: Vec<_> = self.read(offset, 1, 1).take(VOTERS).map(|(_, bit)| bit[0] == 1).collect();
            let ones = votes.iter().filter(|&&bit| bit).count();
            (votes.len() > 1 && ones.min(votes.len() - ones) <= votes.len() / 6)
                .then_some(2 * ones > votes.len())
        };
        offsets.map(bit).collect()
    }

    /// The constant stretches that start in the frame's length up to the hit, those most like a marker first.
    /// A payload may have long ones too, but a marker follows parity, which is never constant.
    pub fn constant_runs(&self) -> Vec<Range<i64>> {
        const LOOK_BACK: usize = 128;
        let first = -((self.spacing + LOOK_BACK) as i64);
        let (bits, mut start, mut runs) = (self.constant_bits(first..self.spacing as i64), 0, Vec::new());
        for length in bits.split(Option::is_none).map(<[_]>::len) {
            if length >= SHORTEST_MARKER && (LOOK_BACK + 1..=LOOK_BACK + self.spacing).contains(&start) {
                let varying = bits[start - LOOK_BACK..start].iter().filter(|bit| bit.is_none()).count();
                runs.push((varying * length.min(32), first + start as i64..first + (start + length) as i64));
            }
            start += length + 1;
        }
        runs.sort_by_key(|&(score, _)| Reverse(score));
        runs.into_iter().map(|(_, run)| run).collect()
    }

    /// The marker that ends where the `constant` stretch does: its last 64 bits at most, less any preamble.
    pub fn marker(&self, constant: Range<i64>, is_flipped: bool) -> Option<Marker> {
        const PREAMBLES: [&str; 4] = ["00", "55", "aa", "ff"];
        let length = (constant.end - constant.start).clamp(0, 64) / 4 * 4;
        let bits = self.constant_bits(constant.end - length..constant.end);
        let value =
            bits.iter().fold(0, |value, bit| value << 1 | u64::from((*bit == Some(true)) != is_flipped));
        let is_fill = bits.iter().all(|bit| *bit == bits[0]);
        let digits = format!("{value:0width$x}", width = length as usize / 4);
        // Whole bytes from the end, so that a preamble is recognised behind a stray digit.
        let bytes = &digits[digits.len() % 2..];
        let rest =
            PREAMBLES.iter().map(|byte| bytes.trim_start_matches(byte)).min_by_key(|rest| rest.len())?;
        let has_preamble = rest.len() < bytes.len() && (rest.len() >= 8 || rest.len() + 4 <= bytes.len());
        has_preamble.then(|| rest.parse().ok()).flatten().or_else(|| digits.parse().ok()).filter(|_| !is_fill)
    }
}

/// The XOR of each frame and the next, and of the last and the first.
pub fn differences(frames: &[Vec<Symbol>]) -> Vec<Vec<Symbol>> {
    let pairs = frames.iter().zip(frames.iter().cycle().skip(1));
    pairs.map(|(one, other)| one.iter().zip(other).map(|(a, b)| a ^ b).collect()).collect()
}
