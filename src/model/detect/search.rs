//! The search for roots and interleaving depth in frames of known length.

use super::lens::Lens;
use super::roots::{self, Support};
use super::{fits, is_idle, Hints};
use crate::code::Symbol;
use crate::model::frames::deinterleave;

/// The deepest interleaving that is tried without a hint.
const MAX_DEPTH: usize = 64;
/// More words than this add nothing but time.
const MAX_WORDS: usize = 256;
/// Bits of evidence asked for beyond those that choosing a first root and a step uses up. They cover
/// the choice of field, depth and number of roots, with a wide margin.
const MARGIN_BITS: usize = 24;

/// Roots that are beyond chance, and how to see them.
#[derive(Clone)]
pub struct Match {
    pub lens: Lens,
    pub depth: usize,
    /// The longest frame.
    pub frame_length: usize,
    pub support: Support,
}

impl Match {
    /// The share of all symbols that the roots explain as parity. A frame of two words is also one word
    /// with as many roots, and so are two frames in a row, but those views explain half as much.
    pub fn redundancy(&self) -> f64 {
        let Support { roots, clean, examined, .. } = self.support;
        (clean * roots.count * self.depth) as f64 / (examined * self.frame_length) as f64
    }
}

/// The least evidence that counts in a field of `m` bits.
pub fn least_evidence(m: usize) -> f64 {
    (2 * m + MARGIN_BITS) as f64
}

/// The match that explains most. Of two that are about equal, the earlier.
pub fn most_redundant(matches: impl Iterator<Item = Match>) -> Option<Match> {
    matches.reduce(|best, next| if next.redundancy() > 1.1 * best.redundancy() { next } else { best })
}

/// Tries each lens until one leaves no doubt.
pub fn best_of(lenses: &[Lens], search: impl Fn(&Lens) -> Option<Match>) -> Option<Match> {
    let mut doubtful = Vec::new();
    for found in lenses.iter().filter_map(search) {
        // A few of a code's roots can show in other fields too, and many can if the field is small.
        if found.support.roots.count > 3 && found.support.clean > 1 && found.lens.field.m() >= 8 {
            return Some(found);
        }
        doubtful.push(found);
    }
    most_redundant(doubtful.into_iter())
}

/// The best match in `frames` at any depth that the hints allow.
pub fn in_frames(frames: &[&[Symbol]], lens: &Lens, hints: &Hints) -> Option<Match> {
    let longest_word = hints.n.unwrap_or(lens.field.order()).min(lens.field.order());
    let frame_length = frames.iter().map(|frame| frame.len()).max()?;
    let usable_frames = |depth: usize| -> Vec<&[Symbol]> {
        frames
            .iter()
            .copied()
            .filter(|frame| fits(frame, depth, 2..=longest_word) && !is_idle(frame))
            .collect()
    };
    let busy_frames = frames.iter().filter(|frame| !is_idle(frame)).count();
    let depths = hints.interleave.map_or(1..=MAX_DEPTH, |depth| depth..=depth);
    let layouts = depths.map(|depth| (depth, usable_frames(depth))).filter(|(_, frames)| !frames.is_empty());
    most_redundant(layouts.zip(1..).filter_map(|((depth, frames), rank)| {
        let word_length = frames.iter().map(|frame| frame.len()).sum::<usize>() / (frames.len() * depth);
        let affordable = (lens.symbol_budget / rank / word_length).clamp(2, MAX_WORDS);
        let mut support = in_words(&sample(&frames, depth, affordable), lens)?;
        // Frames that do not fit this depth count against it.
        support.examined = support.examined * busy_frames / frames.len();
        Some(Match { lens: lens.clone(), depth, frame_length, support })
    }))
}

/// Up to `count` different words that are not idle, from all through `frames`.
pub fn sample(frames: &[&[Symbol]], depth: usize, count: usize) -> Vec<Vec<Symbol>> {
    // Many more frames than are needed, because most may be repeats.
    let spread = frames.iter().step_by(frames.len().div_ceil(8 * MAX_WORDS).max(1));
    let mut seen = std::collections::HashSet::new();
    let words: Vec<_> = spread
        .flat_map(|frame| (0..depth).map(move |index| deinterleave(frame, depth, index)))
        .filter(|word| !is_idle(word) && seen.insert(without_outer_zeros(word).to_vec()))
        .collect();
    let picked = count.min(words.len());
    (0..picked).map(|i| words[i * words.len() / picked].clone()).collect()
}

/// Zeros before or after a word change none of its roots, so such a copy is no new evidence.
pub fn without_outer_zeros(word: &[Symbol]) -> &[Symbol] {
    let start = word.iter().position(|&symbol| symbol != 0).unwrap_or(0);
    &word[start..word.iter().rposition(|&symbol| symbol != 0).map_or(0, |last| last + 1)]
}

/// The roots that different `words` share, if that is beyond chance.
pub fn in_words(words: &[Vec<Symbol>], lens: &Lens) -> Option<Support> {
    let zeros = vec![0; lens.field.order()];
    let roots_of = |word: &Vec<Symbol>| {
        let mut sums = zeros.clone();
        for (position, &symbol) in word.iter().enumerate() {
            lens.accumulate(&mut sums, symbol, position);
        }
        roots::agreements(&sums, &zeros)
    };
    let root_sets: Vec<_> = words.iter().map(roots_of).collect();
    roots::best_supported(&lens.field, &root_sets, words.len())
        .filter(|support| support.evidence >= least_evidence(lens.field.m()))
}
