//! Taking one word through a decoder's stages, one at a time.

use rsfec::internals::decoder::chien::{RootCount, Search};
use rsfec::internals::decoder::records::{Locator, Roots, Solution, Syndromes};
use rsfec::internals::decoder::syndromes::SyndromeCalculator;
use rsfec::internals::hdl::prelude::*;
use rsfec::internals::stream::Beat;
use rsfec::internals::Plan;
use rsfec::Symbol;

use super::blocks::{bus, symbols};

pub fn syndromes(plan: &Plan, word: &[Symbol]) -> Vec<Symbol> {
    let spec = plan.decoder().unwrap();
    let mut stage = SyndromeCalculator::new(&spec.word, &spec.syndromes, &Beat::of_word(&spec.word).at(0), 0);
    stage.beat.valid.next = true;
    let mut beats = word.chunks(spec.word.lanes);
    for _ in 1..spec.word.beats() + stage.sums.cycle() {
        stage.beat.symbols.next = bus(beats.next().unwrap_or_default());
        clock_cycle(&mut stage);
    }
    stage.beat.symbols.next = bus(beats.next().unwrap_or_default());
    settle(&mut stage);
    symbols(stage.sums.val())
}

/// What the solver shows in the cycle in which it is done.
pub fn solved(plan: &Plan, syndromes: &[Symbol]) -> Solution<Local> {
    let spec = plan.decoder().unwrap();
    let input =
        Syndromes { valid: strobe(), values: spec.word.symbols(syndromes.len()), erasures: lanes(0, 0) };
    let mut stage = spec.solver.algorithm().build(&spec.solving, &input.at(0));
    (stage.syndromes.valid.next, stage.syndromes.values.next) = (true, bus(syndromes));
    for _ in 0..stage.solution.cycle() {
        assert!(!stage.solution.locator.valid.val());
        clock_cycle(&mut stage);
        stage.syndromes.valid.next = false;
    }
    assert!(stage.solution.locator.valid.val());
    let mut solution = stage.solution.shape().wire();
    Solution::join(&stage.solution, &mut solution);
    solution
}

/// The positions of the roots, or `None` if their count fails the word.
pub fn roots(plan: &Plan, solution: &Solution<Local>) -> Option<Vec<usize>> {
    let (spec, locator, mut positions) =
        (plan.decoder().unwrap(), solution.locator.shape().at(0), Vec::new());
    let mut search = Search::new(&spec.word, &spec.search, &locator);
    let mut count = RootCount::new(spec.most_roots(), spec.values.most, &locator, &search.roots.shape());
    Locator::join(&solution.locator, &mut search.locator);
    for _ in 1..spec.word.beats() + count.outcome.cycle() {
        Locator::join(&search.locator, &mut count.locator);
        Roots::join(&search.roots, &mut count.roots);
        clock_cycle(&mut search);
        clock_cycle(&mut count);
        search.locator.valid.next = false;
        let Roots { marks, found } = &search.roots;
        let lanes = (0..spec.word.lanes).filter(|&lane| marks.valid.val() && found[lane].val().any());
        positions.extend(lanes.map(|lane| marks.beat.val().index() * spec.word.lanes + lane));
    }
    positions.sort_unstable();
    (!count.outcome.failed.val()).then_some(positions)
}
