//! Picking words that each say something new.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::code::model::deinterleave;
use crate::code::{Field, Symbol};

/// Whether a word is one symbol over and over, as idle fill is. It says nothing about the code.
pub fn is_idle(word: &[Symbol]) -> bool {
    word.iter().all(|symbol| Some(symbol) == word.first())
}

/// Whether a word is the output of a short shift register, such as a scrambler's sequence over an idle frame.
///
/// With a period of one full word, such a sequence is zero at all but m + 1 elements of the field, and so is a codeword
/// of many codes. Its rotations then span only m + 1 dimensions.
pub fn is_register_sequence(word: &[Symbol], field: &Field) -> bool {
    let most = field.m() + 1;
    let rotations = |length: usize| {
        (0..=most).map(move |by| word.iter().cycle().skip(by).take(length).copied().collect())
    };
    // The short test first, since nearly every word fails it.
    word.len() == field.order()
        && [2 * most, word.len()].into_iter().all(|length| rank(field, rotations(length)) <= most)
}

/// Whether the last of several equal symbols comes just before position `end`.
pub fn fill_ends_at(word: &[Symbol], end: usize) -> bool {
    const FILL: usize = 4;
    end >= FILL && end < word.len() && is_idle(&word[end - FILL..end]) && word[end] != word[end - 1]
}

/// Whether `frame` splits into `depth` equal words of one of these `lengths`.
pub fn fits(frame: &[Symbol], depth: usize, lengths: RangeInclusive<usize>) -> bool {
    frame.len().is_multiple_of(depth) && lengths.contains(&(frame.len() / depth))
}

/// Up to `count` different words that are not idle, from all through `frames`.
pub fn sample(frames: &[&[Symbol]], depth: usize, count: usize) -> Vec<Vec<Symbol>> {
    // Many more words than are needed, because most may be repeats.
    const POOL: usize = 2048;
    let spread = frames.iter().step_by((frames.len() * depth).div_ceil(POOL).max(1));
    let mut seen = HashSet::new();
    let words: Vec<_> = spread
        .flat_map(|frame| (0..depth).map(move |index| deinterleave(frame, depth, index)))
        .filter(|word| !is_idle(word) && seen.insert(fingerprint(word)))
        .collect();
    spread_out(&words, count).cloned().collect()
}

/// Up to `count` of `items`, evenly spaced.
pub fn spread_out<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let picked = count.min(items.len());
    (0..picked).map(move |index| &items[index * items.len() / picked])
}

/// A hash that ignores order and zeros, since a word that is shifted, rotated or decimated is no new evidence.
fn fingerprint(word: &[Symbol]) -> u64 {
    let mix = |&symbol: &Symbol| {
        let product = u64::from(symbol).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    word.iter().map(mix).fold(0, u64::wrapping_add)
}

/// How many of `words` are no combination of the others. Frames that differ only in a counter have few.
pub fn rank(field: &Field, words: impl Iterator<Item = Vec<Symbol>>) -> usize {
    let mut basis: Vec<(usize, Vec<Symbol>)> = Vec::new();
    for mut word in words {
        // Words of different lengths line up at their ends.
        word.reverse();
        for (pivot, row) in &basis {
            word.resize(word.len().max(row.len()), 0);
            let scale = field.mul(word[*pivot], field.inv(row[*pivot]));
            word.iter_mut().zip(row).for_each(|(term, &other)| *term ^= field.mul(scale, other));
        }
        basis.extend(word.iter().position(|&term| term != 0).map(|pivot| (pivot, word)));
    }
    basis.len()
}
