//! Taking one word through a decoder's stages, one at a time.

use rsfec::internals::settle;
use rsfec::internals::stages::accumulator::Accumulator;
use rsfec::internals::stages::search::Search;
use rsfec::internals::stages::solver::SolverBank;
use rsfec::internals::stages::Design;
use rsfec::Symbol;

use super::blocks::{bus, symbols, tick};

pub fn syndromes(design: &Design, word: &[Symbol]) -> Vec<Symbol> {
    let mut stage = Accumulator::syndromes(design);
    stage.valid.next = true;
    let mut beats = word.chunks(design.lanes);
    for _ in 1..design.rounds() + Accumulator::latency(design) {
        stage.data.next = bus(beats.next().unwrap_or_default());
        tick!(stage);
    }
    stage.data.next = bus(beats.next().unwrap_or_default());
    settle(&mut stage);
    symbols(stage.sum.val())
}

/// The solvers, in the cycle in which they are done.
pub fn solved(design: &Design, syndromes: &[Symbol]) -> SolverBank {
    let mut stage = SolverBank::new(design);
    (stage.start.next, stage.syndromes.next) = (true, bus(syndromes));
    for _ in 0..SolverBank::latency(design) {
        assert!(!stage.done.val());
        tick!(stage);
        stage.start.next = false;
    }
    assert!(stage.done.val());
    stage
}

/// The positions of the roots, or `None` if the search fails the word.
pub fn roots(design: &Design, solution: &SolverBank) -> Option<Vec<usize>> {
    let (mut stage, mut positions) = (Search::new(design), Vec::new());
    (stage.start.next, stage.locator.next) = (true, solution.locator.val());
    (stage.length.next, stage.unsolved.next) = (solution.length.val(), solution.unsolved.val());
    for _ in 1..design.rounds() + Search::verdict_latency(design) {
        tick!(stage);
        stage.start.next = false;
        let found = (0..design.lanes).filter(|&lane| stage.valid.val() && stage.roots[lane].val().any());
        positions.extend(found.map(|lane| stage.round.val().index() * design.lanes + lane));
    }
    positions.sort_unstable();
    (!stage.failed.val()).then_some(positions)
}
