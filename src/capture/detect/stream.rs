//! The search of a stream that shows no frames, and may start anywhere in one.
//!
//! There are too many fields, depths and places to try them all. So windows of the stream are searched
//! for candidates, the likeliest first, until the effort is spent.

use std::collections::{HashSet, VecDeque};

use super::basis::{Basis, BasisKey};
use super::capture::{Capture, Cut};
use super::framing::Section;
use super::hints::Hints;
use super::matches::{self, Match};
use super::roots::{Roots, Support};
use super::schedule::{plan, Task, LONG_WINDOW};
use super::window::{Candidate, Window};
use super::words::is_idle;
use crate::code::Symbol;

/// Multiplications to spend: on a capture of up to a hundred long words, on each further symbol, and at
/// most. Symbols of more than 8 bits get several times as many.
const LEAST_EFFORT: usize = 90_000_000;
const SMALL_CAPTURE: usize = 25_500;
const EFFORT_PER_SYMBOL: usize = 12_000;
const MOST_EFFORT: usize = 800_000_000;
const WIDE_FACTOR: usize = 3;

/// Gives the matches of one candidate after another.
pub struct StreamSearch<'a> {
    capture: &'a Capture,
    bases: &'a [Basis],
    hints: &'a Hints,
    tasks: VecDeque<Task>,
    effort: usize,
    /// How many equal symbols the stream starts with.
    idle_start: usize,
    followed: HashSet<(BasisKey, usize, Roots)>,
    /// By the length of the frames and the first one's start.
    searched: HashSet<(BasisKey, usize, usize)>,
}

impl<'a> StreamSearch<'a> {
    pub fn new(capture: &'a Capture, bases: &'a [Basis], hints: &'a Hints) -> Self {
        let stream = &capture.symbols;
        let idle_start = stream.iter().position(|&symbol| symbol != stream[0]).unwrap_or(stream.len());
        let factor = if bases.iter().any(|basis| basis.field.m() > 8) { WIDE_FACTOR } else { 1 };
        let effort = (factor
            * (LEAST_EFFORT + stream.len().saturating_sub(SMALL_CAPTURE) * EFFORT_PER_SYMBOL))
            .min(MOST_EFFORT);
        let effort = if capture.is_unlikely { effort / (16 * factor) } else { effort };
        let tasks = plan(stream.len() - idle_start, bases, hints).into();
        let (followed, searched) = Default::default();
        Self { capture, bases, hints, tasks, effort, idle_start, followed, searched }
    }

    /// Leaves only enough effort to look for a better match, above all in the bases that had one.
    pub fn hurry(&mut self) {
        self.effort = self.effort.min(LEAST_EFFORT / 4);
        let had_match =
            |task: &Task| self.followed.iter().any(|(basis, ..)| *basis == self.bases[task.basis].key());
        self.tasks
            .make_contiguous()
            .sort_by_cached_key(|task| task.weight / if had_match(task) { 64 } else { 1 });
    }

    /// Finds the next candidate, cuts the stream for it, and searches those frames.
    pub fn next_matches(&mut self) -> Option<Vec<Match>> {
        while self.effort > 0 {
            let task = self.tasks.pop_front()?;
            let Some(window) = task.window(&self.capture.symbols, self.idle_start) else { continue };
            let (candidate, work) = window.best_candidate(task.probe, &self.bases[task.basis]);
            self.spend(work);
            let Some(candidate) = candidate else { continue };
            let matches =
                self.cuts(&candidate).into_iter().flat_map(|cut| self.search(cut, &candidate)).collect();
            return Some(self.refine(matches, candidate.place));
        }
        None
    }

    /// Cuts the stream again with the roots and depth of each match, which may show the frames better than the
    /// candidate's did. The match's evidence holds for the new cut too.
    pub fn refine(&mut self, mut matches: Vec<Match>, near: usize) -> Vec<Match> {
        const MAX_MATCHES: usize = 24;
        for index in 0..MAX_MATCHES {
            let Some(found) = matches.get(index).cloned() else { break };
            if !self.followed.insert((found.basis.key(), found.depth, found.support.roots)) {
                continue;
            }
            for found in shallower(&found).filter(|_| self.hints.interleave.is_none()).chain([found.clone()])
            {
                let candidate = candidate_of(&found, &self.capture.symbols, near);
                for cut in self.cuts(&candidate).into_iter().filter(|&cut| Some(cut) != found.cut) {
                    let others = self.search(cut, &candidate);
                    let is_lost = others.is_empty() && !matches.iter().any(|known| known.cut == Some(cut));
                    matches.extend(
                        others.into_iter().chain(is_lost.then(|| Match { cut: Some(cut), ..found.clone() })),
                    );
                }
            }
        }
        matches
    }

    fn cuts(&mut self, candidate: &Candidate) -> Vec<Cut> {
        let stream = &self.capture.symbols;
        self.spend((stream.len() / candidate.depth).min(LONG_WINDOW) * candidate.basis.field.order() / 8);
        Section::around(candidate, stream).cuts(self.hints)
    }

    /// Nothing, if these frames were searched for such a candidate before.
    fn search(&mut self, cut: Cut, candidate: &Candidate) -> Vec<Match> {
        if !self.searched.insert((candidate.basis.key(), cut.length, cut.skip)) {
            return Vec::new();
        }
        let order = candidate.basis.field.order();
        self.spend(self.capture.symbols.len().min(256 * order) * order / 8);
        matches::around_candidate(self.capture, cut, candidate, self.bases, self.hints)
    }

    fn spend(&mut self, work: usize) {
        self.effort = self.effort.saturating_sub(work);
    }
}

/// The depths and roots that a match may really have. Every q-th symbol of a full-length word that
/// repeats is a codeword too, with each root raised to the power q.
fn shallower(found: &Match) -> impl Iterator<Item = Match> + '_ {
    let order = found.basis.field.order();
    let is_full_length = found.cut.is_some_and(|cut| cut.length == order * found.depth);
    (2..=found.depth).filter(move |&q| is_full_length && found.depth.is_multiple_of(q)).filter_map(move |q| {
        let inverse = (1..order).find(|inverse| inverse * q % order == 1)?;
        let support = Support { roots: found.support.roots.raised(inverse, order), ..found.support };
        Some(Match { depth: found.depth / q, support, cut: None, ..found.clone() })
    })
}

/// A match as a candidate, at the first word from `near` on that is not idle.
pub fn candidate_of(found: &Match, stream: &[Symbol], near: usize) -> Candidate {
    let (depth, reach) = (found.depth, found.basis.field.order());
    let is_busy = |&start: &usize| {
        !is_idle(&Window { stream, depth, start, length: reach }.symbols().collect::<Vec<_>>())
    };
    let place = (near..stream.len()).take(depth).find(is_busy).unwrap_or(near);
    Candidate { basis: found.basis.clone(), depth, roots: found.support.roots, place }
}
