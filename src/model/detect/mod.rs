//! Finding the code of a capture.
//!
//! A clean word is zero at every root of the generator, and the roots' exponents are evenly spaced.
//! So each word is evaluated at every element of each possible field, and a run of zeros that words
//! share far more often than chance allows is the code.

mod finding;
mod framing;
mod lens;
mod repair;
mod roots;
mod search;

use std::ops::RangeInclusive;

pub use finding::{Finding, Settings};

use crate::code::{Symbol, WIDTHS};

/// What the user already knows.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub n: Option<usize>,
    pub k: Option<usize>,
    pub m: Option<usize>,
    pub poly: Option<u32>,
    pub first_root: Option<usize>,
    pub root_step: Option<usize>,
    pub dual_basis: Option<bool>,
    pub interleave: Option<usize>,
}

/// One way to read a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Capture {
    pub symbols: Vec<Symbol>,
    /// The length of each frame, where the file shows them.
    pub frame_lengths: Option<Vec<usize>>,
    /// Whether the reading is unlikely, and so only worth trying with the common polynomials.
    pub is_long_shot: bool,
}

impl Capture {
    /// The width of the largest symbol. Parity looks random, so that is nearly always the code's.
    pub fn width(&self) -> usize {
        let largest = self.symbols.iter().max().map_or(1, |&largest| largest.max(1));
        (largest.ilog2() as usize + 1).max(*WIDTHS.start())
    }

    /// The frames that the file shows, or else whole frames of `length` symbols.
    fn frames(&self, length: usize) -> Vec<&[Symbol]> {
        let Some(lengths) = &self.frame_lengths else { return self.symbols.chunks_exact(length).collect() };
        let mut rest = self.symbols.as_slice();
        lengths.iter().filter_map(|&length| rest.split_off(..length)).collect()
    }
}

/// The code of the first of `readings` that has one.
pub fn detect(readings: &[Capture], hints: &Hints) -> Option<Finding> {
    let widths = |capture: &Capture| {
        // So few parity symbols may all lack the top bit.
        let is_tiny = capture.frame_lengths.as_ref().is_some_and(|lengths| lengths.len() <= 2);
        let widest = hints.m.unwrap_or(capture.width() + usize::from(is_tiny)).min(*WIDTHS.end());
        hints.m.unwrap_or(0).max(capture.width())..=widest
    };
    let attempts = || readings.iter().flat_map(|capture| widths(capture).map(move |m| (capture, m)));
    attempts()
        .find_map(|(capture, m)| from_clean_words(capture, m, hints))
        .or_else(|| attempts().find_map(|(capture, m)| repair::from_noisy_words(capture, m, hints)))
}

fn from_clean_words(capture: &Capture, m: usize, hints: &Hints) -> Option<Finding> {
    let lenses = lens::all(m, hints, capture.is_long_shot || m > capture.width() && hints.m.is_none());
    let found = match capture.frame_lengths {
        Some(_) => search::best_of(&lenses, |lens| search::in_frames(&capture.frames(0), lens, hints)),
        None => search::best_of(&lenses, |lens| framing::in_stream(&capture.symbols, lens, hints)),
    }?;
    Finding::new(&found, &capture.frames(found.frame_length), hints)
}

/// Whether a word is one symbol over and over, as idle fill is. It says nothing about the code.
fn is_idle(word: &[Symbol]) -> bool {
    word.iter().all(|symbol| Some(symbol) == word.first())
}

/// Whether `frame` splits into `depth` equal words of one of these `lengths`.
fn fits(frame: &[Symbol], depth: usize, lengths: RangeInclusive<usize>) -> bool {
    frame.len().is_multiple_of(depth) && lengths.contains(&(frame.len() / depth))
}

/// Whether `value` agrees with a hint, if there is one.
fn allows<T: PartialEq>(hint: Option<T>, value: T) -> bool {
    hint.is_none_or(|hint| hint == value)
}
