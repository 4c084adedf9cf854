//! The Chien search: finds the locator's roots, and judges the word by their number.

use super::census::Census;
use super::chien::Chien;
use super::solver::Key;
use super::sweep::{Sweep, SweepDelay};
use super::{Design, Forney};
use crate::hdl::prelude::*;

/// Tests every position of a word, a beat in each cycle.
///
/// `start` takes the solver's result and the word's extent. `begun` and `ended` mark the ends of the sweep,
/// from one cycle later. For each beat, `odd` has the locator's odd terms after [`Chien::latency`] cycles,
/// and `roots`, with `valid`, `first`, `last` and `round`, comes after [`Search::root_latency`]. `failed` and
/// `count` come [`Search::verdict_latency`] cycles after the last beat's turn.
#[derive(LogicBlock)]
pub struct Search {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub start: Flag<In>,
    pub locator: Bus<In>,
    pub length: Wire<In>,
    pub unsolved: Flag<In>,
    pub final_round: Wire<In>,
    pub final_keep: Bus<In>,
    pub begun: Flag<Out>,
    pub ended: Flag<Out>,
    pub odd: Bus<Out>,
    pub roots: Bus<Out>,
    pub valid: Flag<Out>,
    pub first: Flag<Out>,
    pub last: Flag<Out>,
    pub round: Wire<Out>,
    pub failed: Flag<Out>,
    pub count: Wire<Out>,
    sweep: Sub<Sweep>,
    /// The even terms, or all of them if no evaluator needs the odd ones.
    terms: Sub<Chien>,
    odd_terms: Vec<Sub<Chien>>,
    mask: Regs,
    /// For the cycles that the search takes beyond its least.
    late_mask: Delay<Lanes>,
    found: Delay<Lanes>,
    marks: Sub<SweepDelay>,
    firsts: Delay<bool>,
    census: Sub<Census>,
    expected: Reg,
    hopeless: FlagReg,
    late_expected: Delay<Word>,
    late_hopeless: Delay<bool>,
    stride: Const<Word>,
    odd_count: Const<Word>,
    even_count: Const<Word>,
}

impl Search {
    pub fn root_latency(design: &Design) -> usize {
        Chien::latency(design) + design.spare_register()
    }

    pub fn verdict_latency(design: &Design) -> usize {
        Self::root_latency(design) + Census::latency(design.width())
    }

    pub fn new(design: &Design) -> Self {
        let (key, width) = (Key::of(design), design.width());
        let split = design.forney == Forney::Parallel && key.locator_terms > 1;
        let stride = 1 + usize::from(split);
        let even_count = key.locator_terms.div_ceil(stride);
        let (after_sweep, verdict) = (Self::root_latency(design) - 1, Self::verdict_latency(design) - 1);
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            start: flag().wire(),
            locator: design.symbols(key.locator_terms).wire(),
            length: key.length.wire(),
            unsolved: flag().wire(),
            final_round: design.variable_round().wire(),
            final_keep: design.variable_keep(width).wire(),
            begun: flag().wire(),
            ended: flag().wire(),
            odd: design.symbols(width * usize::from(split)).wire(),
            roots: lanes(width, 1).wire(),
            valid: flag().wire(),
            first: flag().wire(),
            last: flag().wire(),
            round: design.round().wire(),
            failed: flag().wire(),
            count: design.count().wire(),
            sweep: Sub::inlined(Sweep::new(design)),
            terms: Chien::new(design, (0..key.locator_terms).step_by(stride)).into(),
            odd_terms: optional(split, || Chien::new(design, (1..key.locator_terms).step_by(2))),
            mask: lanes(width, 1).register(),
            late_mask: lanes(width, 1).delay(Chien::latency(design) - 2),
            found: lanes(width, 1).delay(design.spare_register()),
            marks: Sub::inlined(SweepDelay::new(design, after_sweep)),
            firsts: flag().delay(after_sweep),
            // A locator that is all zeros has a root at every position.
            census: Sub::inlined(Census::new(width, bits_for(design.code.n()))),
            expected: key.length.register(),
            hopeless: flag().register(),
            late_expected: key.length.delay(verdict),
            late_hopeless: flag().delay(verdict),
            stride: stride.into(),
            odd_count: (key.locator_terms - even_count).into(),
            even_count: even_count.into(),
        }
    }
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sweep, terms, mask, late_mask, found, marks, firsts, census);
        clock!(self, clock, late_expected, late_hopeless);
        dff_setup!(self, clock, expected, hopeless);
        self.sweep.reset.next = self.reset.val();
        self.sweep.start.next = self.start.val();
        self.sweep.final_round.next = self.final_round.val();
        self.sweep.final_keep.next = self.final_keep.val();
        self.begun.next = self.sweep.first.val();
        self.ended.next = self.sweep.last.val();

        self.terms.start.next = self.start.val();
        for term in 0..self.even_count.index() {
            self.terms.coefficients[term].next = self.locator[term * self.stride.index()].val();
        }
        for i in 0..self.odd_terms.len() {
            self.odd_terms[i].clock.next = self.clock.val();
            self.odd_terms[i].start.next = self.start.val();
            for term in 0..self.odd_count.index() {
                self.odd_terms[i].coefficients[term].next = self.locator[2 * term + 1].val();
            }
            self.odd.next = self.odd_terms[i].sums.val();
        }
        self.mask.d.next = self.sweep.mask.val();
        self.late_mask.d.next = self.mask.q.val();
        for lane in 0..self.roots.len() {
            self.found.d[lane].next =
                self.late_mask.q[lane].val() & (self.terms.sums[lane].val() == self.odd[lane].val());
        }
        self.roots.next = self.found.q.val();

        self.marks.reset.next = self.reset.val();
        self.marks.valid_in.next = self.sweep.valid.val();
        self.marks.last_in.next = self.sweep.last.val();
        self.marks.round_in.next = self.sweep.round.val();
        self.firsts.d.next = self.sweep.first.val();
        self.valid.next = self.marks.valid.val();
        self.first.next = self.firsts.q.val();
        self.last.next = self.marks.last.val();
        self.round.next = self.marks.round.val();

        self.census.first.next = self.first.val();
        self.census.flags.next = self.roots.val();
        if self.start.val() {
            self.expected.d.next = self.length.val();
            self.hopeless.d.next = self.unsolved.val();
        }
        self.late_expected.d.next = self.expected.q.val();
        self.late_hopeless.d.next = self.hopeless.q.val();
        self.failed.next =
            self.late_hopeless.q.val() | (self.census.total.val() != self.late_expected.q.val());
        self.count.next = self.late_expected.q.val();
    }
}
