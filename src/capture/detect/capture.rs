//! The symbols to explain, and the frames that they fall into.

use std::collections::HashSet;

use crate::code::{Symbol, WIDTHS};

/// One way to read a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Capture {
    pub symbols: Vec<Symbol>,
    /// The length of each frame, where the file shows them.
    pub frame_lengths: Option<Vec<usize>>,
    /// Whether the reading is unlikely, and so only worth trying with the common polynomials.
    pub is_unlikely: bool,
}

/// Where the frames of a stream lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    pub length: usize,
    /// Symbols before the first whole frame.
    pub skip: usize,
    /// How many of the places just before that one fit as well, and how many just after it. A capture
    /// that starts at the likeliest of them has none.
    pub slack: (usize, usize),
}

impl Cut {
    pub fn aligned(length: usize) -> Self {
        Self { length, skip: 0, slack: (0, 0) }
    }
}

impl Capture {
    /// The width of the largest symbol. Parity looks random, so that is nearly always the code's.
    pub fn width(&self) -> usize {
        let largest = self.symbols.iter().max().map_or(1, |&largest| largest.max(1));
        (largest.ilog2() as usize + 1).max(*WIDTHS.start())
    }

    /// About how many symbols do not repeat earlier ones, counted up to `enough`.
    pub fn variety(&self, enough: usize) -> usize {
        const PHRASE: usize = 8;
        let mut phrases = HashSet::new();
        for phrase in self.symbols.windows(PHRASE) {
            if phrases.insert(phrase) && phrases.len() == enough {
                break;
            }
        }
        phrases.len() + self.symbols.len().min(PHRASE - 1)
    }

    /// Whether much of it repeats what came before.
    pub(super) fn is_repetitive(&self) -> bool {
        let most = 3 * self.symbols.len() / 4;
        self.variety(most) < most
    }

    pub(super) fn of_frames(frames: Vec<Vec<Symbol>>) -> Self {
        let frame_lengths = Some(frames.iter().map(Vec::len).collect());
        Self { symbols: frames.concat(), frame_lengths, is_unlikely: false }
    }

    /// The whole frames of `cut`, or else the frames that the file shows.
    pub(super) fn frames(&self, cut: Option<Cut>) -> Vec<&[Symbol]> {
        let mut rest = self.symbols.as_slice();
        match cut {
            Some(cut) => rest.get(cut.skip..).unwrap_or_default().chunks_exact(cut.length).collect(),
            None => {
                self.frame_lengths.iter().flatten().filter_map(|&length| rest.split_off(..length)).collect()
            }
        }
    }
}
