//! Stretches of a sequence that may be codewords, wherever they start and end.
//!
//! A stretch has α^j as a root where the running sums at its two ends agree. Any stretch has about one
//! root. A codeword stands out by having many, or by sharing one with the stretches after it.

use std::cmp::Reverse;
use std::ops::Range;

use super::prefix::Summer;
use super::words::is_idle;
use crate::code::{Field, Symbol};

/// So many zeros in a row may hold an idle word, so a word may start after them as well as before.
const IDLE_GAP: usize = 16;
/// Stands for a start so far back that no word reaches it.
const NO_START: u64 = 0x8000_8000_8000_8000;
const MAX_FOLLOWERS: usize = 6;

/// A sequence of fewer than 2^14 elements.
pub struct Sequence {
    pub elements: Vec<Symbol>,
    order: usize,
    summer: Summer,
    /// Where words may start and end. Zeros change no sum, so their places are left out.
    marks: Vec<u16>,
}

/// A stretch that has a root, as do the `followers` stretches of its length after it.
#[derive(Clone, Debug)]
pub struct Chain {
    pub first: Range<usize>,
    pub root: usize,
    /// At how many roots it is a chain, this one included.
    pub roots: usize,
    pub followers: usize,
}

impl Sequence {
    pub fn new(elements: Vec<Symbol>, field: &Field) -> Self {
        let mut marks = vec![0];
        for position in (0..elements.len()).filter(|&position| elements[position] != 0) {
            let zeros = position - usize::from(marks[marks.len() - 1]);
            marks.extend((zeros >= IDLE_GAP).then_some(position as u16));
            marks.push(position as u16 + 1);
        }
        Self { summer: Summer::new(field, elements.iter().copied()), order: field.order(), elements, marks }
    }

    /// Calls `visit` with the sums at each of `roots`, and the end and the length of stretches that have
    /// that root. Lengths past the sequence's own stand for none.
    fn visit(
        &self,
        roots: impl Iterator<Item = usize>,
        mut visit: impl FnMut(usize, &[Symbol], usize, usize),
    ) {
        // The last sum is one that no stretch has.
        let mut sums = vec![0; self.elements.len() + 2];
        sums[self.elements.len() + 1] = Symbol::MAX;
        // For each sum, the last marks that had it, 16 bits each.
        let mut recent = vec![NO_START; self.order + 1];
        let recent = &mut recent[..];
        for root in roots {
            self.summer.fill(root, &mut sums[1..]);
            for &mark in &self.marks {
                let end = usize::from(mark);
                let starts = &mut recent[usize::from(sums[end])];
                // Always three, since a branch on whether there are any would be the larger cost.
                visit(root, &sums, end, mark.wrapping_sub(*starts as u16) as usize);
                visit(root, &sums, end, mark.wrapping_sub((*starts >> 16) as u16) as usize);
                visit(root, &sums, end, mark.wrapping_sub((*starts >> 32) as u16) as usize);
                *starts = *starts << 16 | u64::from(mark);
            }
            if self.marks.len() < recent.len() / 4 {
                self.marks.iter().for_each(|&mark| recent[usize::from(sums[usize::from(mark)])] = NO_START);
            } else {
                recent.fill(NO_START);
            }
        }
    }

    /// The chains at any of `roots`, those with most roots first.
    pub fn chains(&self, roots: impl Iterator<Item = usize>) -> Vec<Chain> {
        let mut chains = Vec::new();
        self.visit(roots, |root, sums, end, n| {
            if sums[(end + n).min(sums.len() - 1)] == sums[end] {
                chains.extend(self.chain(root, sums, end, n));
            }
        });
        chains.sort_by_key(|chain| (chain.first.start, chain.first.end, Reverse(chain.followers)));
        chains.dedup_by(|chain, kept| {
            kept.roots += usize::from(chain.first == kept.first);
            chain.first == kept.first
        });
        chains.sort_by_key(|chain| Reverse((chain.roots, chain.followers)));
        chains
    }

    #[cold]
    fn chain(&self, root: usize, sums: &[Symbol], end: usize, n: usize) -> Option<Chain> {
        // Words end in parity, which is not one symbol over and over as fill is.
        let is_word_end = |end: usize| !is_idle(&self.elements[end - 3..end]);
        let follows = |i: &usize| sums.get(end + i * n) == Some(&sums[end]) && is_word_end(end + i * n);
        if !(3..=self.order).contains(&n) || !is_word_end(end) {
            return None;
        }
        let followers = (1..=MAX_FOLLOWERS).take_while(follows).count();
        (followers > 0).then_some(Chain { first: end - n..end, root, roots: 1, followers })
    }

    /// The stretches that have at least `least` roots, each with its count, the most first.
    pub fn with_many_roots(&self, least: u8) -> Vec<(Range<usize>, u8)> {
        // For each end, by length. The last column takes all that are too long.
        let columns = self.order.min(self.elements.len()) + 2;
        let mut counts = vec![0u8; (self.elements.len() + 1) * columns];
        let cells = &mut counts[..];
        self.visit(0..self.order, |_, _, end, n| {
            let count = &mut cells[end * columns + n.min(columns - 1)];
            *count = count.saturating_add(1);
        });
        let mut stretches = Vec::new();
        for (end, counts) in counts.chunks_exact(columns).enumerate() {
            let many = counts[..columns - 1].iter().enumerate().filter(|&(_, &count)| count >= least);
            stretches.extend(many.map(|(n, &count)| (end - n..end, count)));
        }
        stretches.retain(|(range, count)| {
            usize::from(*count) < self.order && !is_idle(&self.elements[range.clone()])
        });
        stretches.sort_by_key(|&(_, count)| Reverse(count));
        stretches
    }
}
