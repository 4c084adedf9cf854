//! A line cut at something that recurs.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use crate::code::Symbol;
use crate::link::LineBits;

/// Rows enough to tell a constant bit from a random one.
const VOTERS: usize = 32;
/// The shortest marker.
pub const SHORTEST_RUN: usize = 8;

/// A place where the recurring bits start.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub at: u64,
    pub inverted: bool,
}

/// Offsets count in bits from each row's anchor.
pub struct Rows<'a> {
    pub line: &'a LineBits,
    pub period: usize,
    /// In rising order.
    pub anchors: Vec<Anchor>,
}

impl Rows<'_> {
    /// Up to `most` different frames of `length` symbols from `offset` on, each in its anchor's polarity.
    pub fn frames(&self, offset: i64, length: usize, m: usize, most: usize) -> Vec<Vec<Symbol>> {
        const MOST_READ: usize = 256;
        let read = |anchor: &Anchor| {
            let start = anchor.at.checked_add_signed(offset)?;
            let polarity = Symbol::from(anchor.inverted) * ((1 << m) - 1);
            let symbols = (start + (length * m) as u64 <= self.line.end())
                .then(|| self.line.symbols(start, length, m))?;
            Some(symbols.into_iter().map(|symbol| symbol ^ polarity).collect::<Vec<_>>())
        };
        let mut seen = HashSet::new();
        let frames = self.anchors.iter().filter_map(read).take(MOST_READ);
        frames.filter(|frame| seen.insert(frame.clone())).take(most).collect()
    }

    /// What most rows have at `offset`.
    pub fn usual_bits(&self, offset: i64, count: usize) -> u64 {
        let read = |anchor: &Anchor| {
            let end = anchor.at.checked_add_signed(offset)? + count as u64;
            (end <= self.line.end())
                .then(|| self.line.before(end) ^ if anchor.inverted { u64::MAX } else { 0 })
        };
        let rows: Vec<u64> = self.anchors.iter().filter_map(read).take(VOTERS).collect();
        let is_set = |bit: &usize| 2 * rows.iter().filter(|&row| row >> bit & 1 == 1).count() > rows.len();
        (0..count).filter(is_set).map(|bit| 1 << bit).sum()
    }

    /// The stretches that are the same in nearly every row, the longest first. A marker lies in one of them.
    pub fn constant_runs(&self) -> Vec<Range<i64>> {
        let (rows, period) = (self.frames(0, self.period, 1, VOTERS), self.period as i64);
        let is_constant = |offset: i64| {
            let ones = rows.iter().filter(|row| row[offset.rem_euclid(period) as usize] == 1).count();
            ones.min(rows.len() - ones) <= rows.len() / 8
        };
        // From the last bit before the anchor that varies, so that no run is cut in two.
        let Some(mut start) = (-period..0).rev().find(|&offset| !is_constant(offset)) else {
            return Vec::new();
        };
        let mut runs = Vec::new();
        for end in (start + 1..=start + period).filter(|&offset| !is_constant(offset)) {
            runs.extend((end - start > SHORTEST_RUN as i64).then_some(start + 1..end));
            start = end;
        }
        runs.sort_by_key(|run| Reverse(run.end - run.start));
        runs
    }
}

/// The XOR of each frame and the next, and of the last and the first.
pub fn differences(frames: &[Vec<Symbol>]) -> Vec<Vec<Symbol>> {
    let pairs = frames.iter().zip(frames.iter().cycle().skip(1));
    pairs.map(|(one, other)| one.iter().zip(other).map(|(a, b)| a ^ b).collect()).collect()
}

/// `frames` without the symbols in which one of them alone differs from many. In fill, those are likely to be noise.
pub fn without_outliers(frames: &[Vec<Symbol>]) -> Vec<Vec<Symbol>> {
    const MANY: usize = 4;
    let usual = |at: usize| {
        let is_usual = |&symbol: &Symbol| frames.iter().filter(|frame| frame[at] != symbol).count() <= 1;
        frames.iter().take(2).map(|frame| frame[at]).find(is_usual).filter(|_| frames.len() > MANY)
    };
    let tidy =
        |frame: &Vec<Symbol>| frame.iter().enumerate().map(|(at, &own)| usual(at).unwrap_or(own)).collect();
    frames.iter().map(tidy).collect()
}
