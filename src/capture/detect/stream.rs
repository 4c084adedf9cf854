//! The search of a stream that shows no frames, and may start anywhere in one.
//!
//! There are too many fields, depths and places to try them all. So windows of the stream are searched
//! for leads, the likeliest first, until the effort is spent.

use std::collections::{HashSet, VecDeque};

use super::capture::{Capture, Cut};
use super::framing::Section;
use super::hints::{Hints, MAX_DEPTH};
use super::leads::{Lead, Window};
use super::lens::{Lens, LensKey};
use super::roots::{Roots, Support};
use super::schedule::{plan, Task, LONG_WINDOW};
use super::search::{self, Match};
use super::words::is_idle;
use crate::code::Symbol;

/// Multiplications to spend: on a capture of up to a hundred long words, on each further symbol, and at
/// most. Symbols of more than 8 bits get several times as many.
const LEAST_EFFORT: usize = 90_000_000;
const SMALL_CAPTURE: usize = 25_500;
const EFFORT_PER_SYMBOL: usize = 12_000;
const MOST_EFFORT: usize = 800_000_000;
const WIDE_FACTOR: usize = 3;

/// The depths up to which a search has been.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// In the textbook field and those of the presets.
    pub common_fields: usize,
    pub all_fields: usize,
}

impl Reach {
    pub const ALL: Self = Self { common_fields: MAX_DEPTH, all_fields: MAX_DEPTH };
}

/// Gives the matches that each lead leads to.
pub struct StreamSearch<'a> {
    capture: &'a Capture,
    lenses: &'a [Lens],
    hints: &'a Hints,
    tasks: VecDeque<Task>,
    effort: usize,
    /// How many equal symbols the stream starts with.
    idle_lead: usize,
    followed: HashSet<(LensKey, usize, Roots)>,
    /// By the length of the frames and the first one's start.
    searched: HashSet<(LensKey, usize, usize)>,
}

impl<'a> StreamSearch<'a> {
    pub fn new(capture: &'a Capture, lenses: &'a [Lens], hints: &'a Hints) -> Self {
        let stream = &capture.symbols;
        let idle_lead = stream.iter().position(|&symbol| symbol != stream[0]).unwrap_or(stream.len());
        let factor = if lenses.iter().any(|lens| lens.field.m() > 8) { WIDE_FACTOR } else { 1 };
        let effort = (factor
            * (LEAST_EFFORT + stream.len().saturating_sub(SMALL_CAPTURE) * EFFORT_PER_SYMBOL))
            .min(MOST_EFFORT);
        let effort = if capture.is_long_shot { effort / (16 * factor) } else { effort };
        let tasks = plan(stream.len() - idle_lead, lenses, hints).into();
        Self {
            capture,
            lenses,
            hints,
            tasks,
            effort,
            idle_lead,
            followed: HashSet::new(),
            searched: HashSet::new(),
        }
    }

    /// Leaves only enough effort to look for a better match, above all in the lenses that had one.
    pub fn hurry(&mut self) {
        self.effort = self.effort.min(LEAST_EFFORT / 4);
        let had_match =
            |task: &Task| self.followed.iter().any(|(lens, ..)| *lens == self.lenses[task.lens].key());
        self.tasks
            .make_contiguous()
            .sort_by_cached_key(|task| task.weight / if had_match(task) { 64 } else { 1 });
    }

    pub fn reach(&self) -> Reach {
        let done = |with_rare: bool| {
            let left = self
                .tasks
                .iter()
                .filter(|task| task.is_first() && (with_rare || self.lenses[task.lens].is_common));
            left.map(|task| task.depth - 1).min().unwrap_or(MAX_DEPTH)
        };
        Reach { common_fields: done(false), all_fields: done(true) }
    }

    /// Cuts the stream for a lead, and searches those frames.
    fn follow(&mut self, lead: &Lead) -> Vec<Match> {
        let mut matches = Vec::new();
        for cut in self.cuts(lead) {
            matches.extend(self.search(cut, lead));
        }
        self.refine(matches, lead.place)
    }

    /// Adds what `matches` lead to. Their roots and depth may cut the stream better than the lead's did,
    /// and such a cut needs no new evidence.
    pub fn refine(&mut self, mut matches: Vec<Match>, near: usize) -> Vec<Match> {
        const MAX_MATCHES: usize = 24;
        for index in 0..MAX_MATCHES {
            let Some(found) = matches.get(index).cloned() else { break };
            if !self.followed.insert((found.lens.key(), found.depth, found.support.roots)) {
                continue;
            }
            for found in shallower(&found).filter(|_| self.hints.interleave.is_none()).chain([found.clone()])
            {
                let lead = lead_of(&found, &self.capture.symbols, near);
                for cut in self.cuts(&lead).into_iter().filter(|&cut| Some(cut) != found.cut) {
                    let others = self.search(cut, &lead);
                    let is_lost = others.is_empty() && !matches.iter().any(|known| known.cut == Some(cut));
                    matches.extend(
                        others.into_iter().chain(is_lost.then(|| Match { cut: Some(cut), ..found.clone() })),
                    );
                }
            }
        }
        matches
    }

    fn cuts(&mut self, lead: &Lead) -> Vec<Cut> {
        let stream = &self.capture.symbols;
        self.spend((stream.len() / lead.depth).min(LONG_WINDOW) * lead.lens.field.order() / 8);
        Section::around(lead, stream).cuts(self.hints)
    }

    /// Nothing, if these frames were searched for such a lead before.
    fn search(&mut self, cut: Cut, lead: &Lead) -> Vec<Match> {
        if !self.searched.insert((lead.lens.key(), cut.length, cut.skip)) {
            return Vec::new();
        }
        let order = lead.lens.field.order();
        self.spend(self.capture.symbols.len().min(256 * order) * order / 8);
        search::around_lead(self.capture, cut, lead, self.lenses, self.hints)
    }

    fn spend(&mut self, work: usize) {
        self.effort = self.effort.saturating_sub(work);
    }
}

impl Iterator for StreamSearch<'_> {
    type Item = Vec<Match>;

    fn next(&mut self) -> Option<Vec<Match>> {
        while self.effort > 0 {
            let task = self.tasks.pop_front()?;
            let Some(window) = task.window(&self.capture.symbols, self.idle_lead) else { continue };
            let (lead, work) = window.best_lead(task.probe, &self.lenses[task.lens]);
            self.spend(work);
            if let Some(lead) = lead {
                return Some(self.follow(&lead));
            }
        }
        None
    }
}

/// The depths and roots that a match may really have. Every q-th symbol of a full-length word that
/// repeats is a codeword too, with each root raised to the power q.
fn shallower(found: &Match) -> impl Iterator<Item = Match> + '_ {
    let order = found.lens.field.order();
    let is_full_length = found.cut.is_some_and(|cut| cut.length == order * found.depth);
    (2..=found.depth).filter(move |&q| is_full_length && found.depth.is_multiple_of(q)).filter_map(move |q| {
        let inverse = (1..order).find(|inverse| inverse * q % order == 1)?;
        let support = Support { roots: found.support.roots.raised(inverse, order), ..found.support };
        Some(Match { depth: found.depth / q, support, cut: None, ..found.clone() })
    })
}

/// A match as a lead, at the first word from `near` on that is not idle.
pub fn lead_of(found: &Match, stream: &[Symbol], near: usize) -> Lead {
    let (depth, reach) = (found.depth, found.lens.field.order());
    let is_busy = |&start: &usize| {
        !is_idle(&Window { stream, depth, start, length: reach }.symbols().collect::<Vec<_>>())
    };
    let place = (near..stream.len()).take(depth).find(is_busy).unwrap_or(near);
    Lead { lens: found.lens.clone(), depth, roots: found.support.roots, place }
}
