//! Where the frames of a stream lie, once some of their roots are known.

use std::cmp::Reverse;
use std::ops::Range;

use super::capture::Cut;
use super::hints::Hints;
use super::prefix::Prefixes;
use super::window::Candidate;
use crate::capture::rates::theory::log2_choose;
use crate::code::Symbol;

/// How many symbols of each interleaved word are looked at, around a candidate.
const SECTION: usize = 4096;
/// How many lengths are passed on. Zero fill makes several fit.
const MAX_LENGTHS: usize = 6;
/// The most symbols between frames that are looked for.
const MAX_GAP: usize = 256;

/// The part of a stream around a candidate, and its sums at the candidate's roots.
pub struct Section<'a> {
    candidate: &'a Candidate,
    range: Range<usize>,
    prefixes: Prefixes,
}

impl<'a> Section<'a> {
    pub fn around(candidate: &'a Candidate, stream: &[Symbol]) -> Self {
        let length = SECTION.max(4 * candidate.basis.field.order()) * candidate.depth;
        let end = stream.len().min(candidate.place.saturating_sub(length / 4) + length);
        let range = end.saturating_sub(length)..end;
        let prefixes =
            Prefixes::new(&stream[range.clone()], &candidate.basis, candidate.depth, candidate.roots);
        Self { candidate, range, prefixes }
    }

    /// The ways to cut the stream that make most words clean, if that is beyond chance.
    pub fn cuts(&self, hints: &Hints) -> Vec<Cut> {
        let Candidate { basis, depth, roots, .. } = self.candidate;
        let order = basis.field.order();
        let lengths = hints.n.map_or(roots.count + 1..=order, |n| n..=n.min(order)).map(|n| n * depth);
        let mut lengths: Vec<_> = lengths.map(|length| (self.counts_in_step(length), length)).collect();
        let most = lengths.iter().map(|&((count, _), _)| count).max().unwrap_or(0);
        lengths.retain(|&((count, _), _)| count > 0 && count + 1 + most / 8 >= most);
        // A lone word between zeros fits several lengths. The file's own length is the tie-breaker.
        let ends_file = |length: usize| most == 1 && self.range.end.is_multiple_of(length);
        lengths.sort_by_key(|&((_, squares), length)| Reverse((ends_file(length), squares, length)));
        lengths.iter().take(MAX_LENGTHS).filter_map(|&(_, length)| self.cut(length, hints)).collect()
    }

    /// Counts the clean words at each place in frames of `length`, among those in step with the candidate.
    /// Gives the largest count, and the sum of their squares, which is less if the words drift.
    fn counts_in_step(&self, length: usize) -> (usize, usize) {
        let (depth, n) = (self.candidate.depth, length / self.candidate.depth);
        let places =
            ((self.candidate.place - self.range.start) % depth..self.prefixes.places(length)).step_by(depth);
        let mut counts = vec![0; n];
        for (index, _) in
            places.enumerate().filter(|&(_, place)| self.prefixes.is_clean_and_busy(place, length))
        {
            counts[index % n] += 1;
        }
        (counts.iter().copied().max().unwrap_or(0), counts.iter().map(|count| count * count).sum())
    }

    fn cut(&self, length: usize, hints: &Hints) -> Option<Cut> {
        let Candidate { basis, depth, roots, .. } = self.candidate;
        // By their place in a frame, if the stream started with one: words, clean ones and telling ones.
        let mut counts = vec![[0; 3]; length];
        for (place, slot) in
            (0..self.prefixes.places(length)).zip((0..length).cycle().skip(self.range.start % length))
        {
            counts[slot][0] += 1;
            counts[slot][1] += usize::from(self.prefixes.is_clean(place, length));
            counts[slot][2] += usize::from(self.prefixes.is_clean_and_busy(place, length));
        }
        let share = |part: usize, words: usize| part as f64 / words.max(1) as f64;
        let scores: Vec<_> = counts.iter().map(|&[words, clean, _]| share(clean, words)).collect();
        let telling = counts.iter().map(|&[words, _, telling]| share(telling, words)).fold(0.0, f64::max);
        let is_idle = |slot: usize| counts[slot][2] == 0;
        let cut = if hints.is_aligned {
            Cut::aligned(length)
        } else {
            best_start(&scores, *depth, telling / 4.0, is_idle)
        };

        let total =
            |kind: usize| (cut.skip..cut.skip + depth).map(|slot| counts[slot % length][kind]).sum::<usize>();
        let (m, telling) = (basis.field.m(), total(2));
        let evidence =
            (telling * roots.count * m) as f64 - log2_choose(total(0) - total(1) + telling, telling);
        (evidence >= hints.choices(basis, *roots, *depth, Some(cut)).needed()).then_some(cut)
    }

    /// How many symbols stand between frames of `length`, if clean words recur at a longer period.
    pub fn gap(&self, length: usize) -> Option<usize> {
        let places = self.prefixes.places(length);
        let telling: Vec<bool> =
            (0..places).map(|place| self.prefixes.is_clean_and_busy(place, length)).collect();
        let starts: Vec<_> = (0..places).filter(|&place| telling[place]).take(SECTION).collect();
        let recurring = |gap: usize| {
            starts.iter().filter(|&start| telling.get(start + length + gap) == Some(&true)).count()
        };
        let (count, Reverse(gap)) = (1..=MAX_GAP).map(|gap| (recurring(gap), Reverse(gap))).max()?;
        let words = SECTION.min(places * self.candidate.depth / (length + gap));
        (count > 2 * recurring(0) + 1 && 3 * count > words.max(starts.len())).then_some(gap)
    }
}

/// The start for which `depth` words in a row score best, given a score for each place in a frame.
/// Starts within `tolerance` of that are as good.
///
/// A full-length code is cyclic, so it also fits when a fixed header is taken for the end of the frame
/// before. Parity is never fixed, so the first of several starts is the likeliest, unless a word that
/// `is_idle` would open the frame.
pub fn best_start(scores: &[f64], depth: usize, tolerance: f64, is_idle: impl Fn(usize) -> bool) -> Cut {
    let length = scores.len();
    let mut total: f64 = scores[..depth].iter().sum();
    let slide = |start: usize| {
        let before = total;
        total += scores[(start + depth) % length] - scores[start];
        before
    };
    let totals: Vec<f64> = (0..length).map(slide).collect();
    let best = (0..length).max_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let is_good = |start: usize| totals[start % length] >= totals[best] - tolerance - 1e-6;
    let before = |start: usize| (1..length).take_while(|back| is_good(start + length - back)).count();
    let after = |start: usize| (1..length).take_while(|ahead| is_good(start + ahead)).count();
    let first = (best + length - before(best)) % length;
    let likeliest = (first..=first + after(first)).map(|start| start % length).find(|&start| !is_idle(start));
    let skip = if is_good(0) { 0 } else { likeliest.unwrap_or(first) };
    let is_settled = likeliest == Some(0) && skip == 0 && after(0) + 1 < length;
    Cut { length, skip, slack: if is_settled { (0, 0) } else { (before(skip), after(skip)) } }
}
