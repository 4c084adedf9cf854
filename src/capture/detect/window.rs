//! The search of one window of a stream for a word that may be a codeword.

use std::ops::Range;

use super::basis::Basis;
use super::roots::{longest_runs, Roots};
use super::stretches::{Chain, Sequence};
use super::words::is_idle;
use crate::code::model::deinterleave;
use crate::code::Symbol;

/// Chains are looked for at every fifth power of α at a time. Among five roots, one nearly always is.
pub const SLICES: usize = 5;
/// The roots that make a lone stretch worth a look: anywhere, and where frames start the capture.
const LEAST_ROOTS: u8 = 7;
const LEAST_ALIGNED_ROOTS: u8 = 5;
/// How many stretches of a window are evaluated in full.
const MAX_STRETCHES: usize = 12;
const MAX_NEIGHBOURS: usize = 6;

/// A code worth checking: roots that some words have, and a place where one of those words starts.
#[derive(Clone)]
pub struct Candidate {
    pub basis: Basis,
    pub depth: usize,
    pub roots: Roots,
    pub place: usize,
}

/// What to look for in a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Probe {
    /// Clean words in a row, at one slice of the powers of α.
    Chains { slice: usize },
    /// One clean word with many roots. That takes several times as long.
    LoneWords,
}

/// Every `depth`-th symbol of `stream` from `start` on, `length` of them.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub stream: &'a [Symbol],
    pub depth: usize,
    pub start: usize,
    pub length: usize,
}

impl Window<'_> {
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.stream.iter().skip(self.start).step_by(self.depth).take(self.length).copied()
    }

    /// The strongest candidate, if any stands out from chance, and the multiplications that went into it.
    pub fn best_candidate(&self, probe: Probe, basis: &Basis) -> (Option<Candidate>, usize) {
        let (m, order) = (basis.field.m(), basis.field.order());
        let sequence =
            Sequence::new(self.symbols().map(|symbol| basis.element(symbol)).collect(), &basis.field);
        let length = sequence.elements.len();
        let (stretches, mut work) = match probe {
            Probe::Chains { slice } => {
                (self.chained(&sequence, slice, basis), length * order.max(64) / SLICES)
            }
            Probe::LoneWords => (self.lone(&sequence), 3 * length * order.max(64) / 2),
        };
        // At this threshold, about one window of random symbols in ten gives a candidate.
        let mut most_bits = (length * order).ilog2() as usize + 2 * m;
        let mut best = None;
        for stretch in stretches {
            let (place, n) = (self.place(stretch.start), stretch.len());
            let bonus = if self.is_aligned(&stretch) { 5 } else { 0 };
            work += n * order / 4;
            for roots in self.runs(place, n, basis) {
                let bits = bonus + m * roots.count * self.words_with(roots, place, n, basis);
                if bits > most_bits && roots.is_evidence(order) {
                    (most_bits, best) =
                        (bits, Some(Candidate { basis: basis.clone(), depth: self.depth, roots, place }));
                }
            }
        }
        (best, work)
    }

    fn place(&self, position: usize) -> usize {
        self.start + position * self.depth
    }

    fn is_aligned(&self, stretch: &Range<usize>) -> bool {
        (self.start / self.depth + stretch.start).is_multiple_of(stretch.len())
    }

    /// Stretches that share a root with the next two of their length. A capture of few frames has no room for those, so
    /// there a word that is interleaved with the stretch counts too.
    fn chained(&self, sequence: &Sequence, slice: usize, basis: &Basis) -> Vec<Range<usize>> {
        let order = basis.field.order();
        // The first slice has α, as the usual codes do. α^0 is a root of too much that is no code.
        let chains = sequence.chains((1 + slice..order).step_by(SLICES));
        let is_confirmed = |Chain { first, root, roots, followers }: &Chain| {
            let (place, n) = (self.place(first.start), first.len());
            let has_root =
                |place| self.clean_word(Roots { count: 1, step: 1, start: *root }, place, n, basis).is_some();
            let is_cramped = 5 * n > sequence.elements.len().max(self.stream.len() / self.depth);
            let beside =
                || self.depth > 1 && (has_root(place.checked_add(1)) || has_root(place.checked_sub(1)));
            roots * followers > 1
                || is_cramped && beside()
                || 4 * n > self.length && has_root(Some(place + 2 * n * self.depth))
        };
        // A pattern that repeats has chains of its own length at every place, and again in each period.
        let mut kept: Vec<Range<usize>> = Vec::new();
        for chain in chains {
            let n = chain.first.len();
            let alike = || kept.iter().filter(|other| other.len() == n);
            let is_new = alike().count() < MAX_STRETCHES / 2
                && alike().all(|other| other.start % n != chain.first.start % n);
            if kept.len() < MAX_STRETCHES && is_new && is_confirmed(&chain) {
                kept.push(chain.first);
            }
        }
        kept
    }

    fn lone(&self, sequence: &Sequence) -> Vec<Range<usize>> {
        let stretches = sequence.with_many_roots(LEAST_ALIGNED_ROOTS).into_iter();
        let stands_out =
            |(stretch, roots): &(Range<usize>, u8)| *roots >= LEAST_ROOTS || self.is_aligned(stretch);
        stretches.filter(stands_out).map(|(stretch, _)| stretch).take(2 * MAX_STRETCHES).collect()
    }

    fn word(&self, place: usize, n: usize) -> Option<Vec<Symbol>> {
        Some(deinterleave(self.stream.get(place..=place + (n - 1) * self.depth)?, self.depth, 0))
    }

    /// The longest runs among the roots of a word, and among those that the next one has too.
    fn runs(&self, place: usize, n: usize, basis: &Basis) -> Vec<Roots> {
        let roots_at = |place| self.word(place, n).map_or(Vec::new(), |word| basis.roots_of(&word));
        let (mut own, next) = (roots_at(place), roots_at(place + n * self.depth));
        let mut runs = longest_runs(&own, basis.field.order());
        own.retain(|root| next.contains(root));
        runs.extend(longest_runs(&own, basis.field.order()));
        runs.sort_unstable();
        runs.dedup();
        runs
    }

    /// The word at `place`, if it is not idle and has `roots`, as far as the first few show.
    fn clean_word(&self, roots: Roots, place: Option<usize>, n: usize, basis: &Basis) -> Option<Vec<Symbol>> {
        let (field, mut word) = (&basis.field, self.word(place?, n)?);
        word.iter_mut().for_each(|symbol| *symbol = basis.element(*symbol));
        let is_root = |root| field.evaluate(&word, field.alpha_pow(root as i64)) == 0;
        (!is_idle(&word) && roots.exponents(field.order()).take(4).all(is_root)).then_some(word)
    }

    /// How many different words have `roots`: the one at `place`, and those beside, before and after it.
    fn words_with(&self, roots: Roots, place: usize, n: usize, basis: &Basis) -> usize {
        let clean_word = |place| self.clean_word(roots, place, n, basis);
        let mut words: Vec<_> = clean_word(Some(place)).into_iter().collect();
        for stride in [n * self.depth, 1].into_iter().take(self.depth) {
            words.extend((1..=MAX_NEIGHBOURS).map_while(|i| clean_word(Some(place + i * stride))));
            words.extend((1..=MAX_NEIGHBOURS).map_while(|i| clean_word(place.checked_sub(i * stride))));
        }
        words.sort_unstable();
        words.dedup();
        words.len()
    }
}
