//! The inversionless Berlekamp-Massey algorithm.

use super::lengths::Lengths;
use super::passes::Passes;
use super::{Schedule, SolverPorts};
use crate::code::Code;
use crate::hdl::prelude::*;
use crate::stages::Design;

/// Two for each syndrome, and one for each term of the evaluator.
pub fn passes(code: &Code) -> usize {
    2 * code.parity() + code.t()
}

/// A solver that alternates two passes. Ports: [`SolverPorts`]. Latency and rate: [`Schedule`].
///
/// One pass sums the locator Λ times a window of syndromes, which gives the discrepancy δ. The other makes
/// Λ ← γ·Λ + δ·x·B on the same multipliers. At the end, more sums give the evaluator ω.
#[derive(LogicBlock)]
pub struct Ibm {
    io: SolverPorts,
    clock: LocalClock,
    sum: Wire<Local>,
    locator_row: Bus<Local>,
    chosen: Bus<Local>,
    shifted: Bus<Local>,
    locator: Regs,
    /// x·B.
    kept: Regs,
    window: Regs,
    /// The syndromes in a ring, with the next to enter the window first.
    waiting: Regs,
    evaluator: Regs,
    /// The term that a shift by one place carries from one cycle of a pass into the next.
    carry: Reg,
    delta: Reg,
    gamma: Reg,
    times_locator: Vec<Sub<Multiplier>>,
    times_kept: Vec<Sub<Multiplier>>,
    passes: Passes,
    lengths: Lengths,
    syndrome: Counter,
    pass_begins: FlagReg,
    updating: FlagReg,
    evaluating: FlagReg,
    finished: Delay<bool>,
    one: Const<Lanes>,
    cells: Const<Word>,
    resting: Const<Word>,
    top_term: Const<Word>,
}

impl_stage!(Ibm, SolverPorts);

impl Ibm {
    pub fn new(design: &Design) -> Self {
        let (code, symbol) = (&design.code, word(design.code.m()));
        let Schedule { cells, fold, .. } = Schedule::of(design);
        let (row, polynomial) = (design.symbols(cells), design.symbols(cells * fold));
        Self {
            io: SolverPorts::new(design),
            clock: local_clock(),
            sum: symbol.wire(),
            locator_row: row.wire(),
            chosen: row.wire(),
            shifted: row.wire(),
            locator: polynomial.register(),
            kept: polynomial.register(),
            window: polynomial.register(),
            waiting: design.symbols(code.parity()).register(),
            evaluator: design.symbols(code.t()).register(),
            carry: symbol.register(),
            delta: symbol.register(),
            gamma: symbol.register(),
            times_locator: Multiplier::many(code.field(), cells),
            times_kept: Multiplier::many(code.field(), cells),
            passes: Passes::new(passes(code), fold),
            lengths: Lengths::new(design),
            syndrome: Counter::new(code.parity()),
            pass_begins: flag().register(),
            updating: flag().register(),
            evaluating: flag().register(),
            finished: flag().delay(1),
            one: [true].into_iter().collect(),
            cells: cells.into(),
            resting: (cells * (fold - 1)).into(),
            top_term: code.t().saturating_sub(1).into(),
        }
    }
}

impl Logic for Ibm {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, locator, carry, passes, lengths, syndrome, pass_begins, finished);
        dff_setup!(self, clock, kept, window, waiting, evaluator, delta, gamma, updating, evaluating);
        self.passes.reset.next = self.io.reset.val();
        self.passes.start.next = self.io.start.val();
        self.lengths.start.next = self.io.start.val();
        self.lengths.step.next = self.passes.pass_ends.val() & self.updating.q.val();
        self.lengths.discrepant.next = self.delta.q.val().any();
        self.syndrome.clear.next = self.io.start.val();
        self.syndrome.step.next = self.passes.pass_ends.val() & !self.updating.q.val();
        self.pass_begins.d.next = self.passes.pass_ends.val() | self.io.start.val();

        self.sum.next = self.delta.q.val() * !self.pass_begins.q.val();
        for i in 0..self.cells.index() {
            self.times_locator[i].a.next = self.locator.q[i].val();
            self.times_kept[i].a.next = self.delta.q.val();
            self.times_kept[i].b.next = self.kept.q[i].val();
            self.sum.next = self.sum.val() ^ self.times_locator[i].y.val();
            if self.updating.q.val() {
                self.times_locator[i].b.next = self.gamma.q.val();
                self.locator_row[i].next = self.times_locator[i].y.val() ^ self.times_kept[i].y.val();
            } else {
                self.times_locator[i].b.next = self.window.q[i].val();
                self.locator_row[i].next = self.locator.q[i].val();
            }
        }
        self.locator.d.next =
            (self.locator.q.val() >> self.cells.val()) | (self.locator_row.val() << self.resting.val());

        // Each pass moves one polynomial up a place. The window starts afresh for the evaluator.
        if !self.updating.q.val() {
            self.chosen.next = self.window.q.val() * !self.syndrome.last.val();
        } else if self.lengths.swap.val() {
            self.chosen.next = self.locator.q.val();
        } else {
            self.chosen.next = self.kept.q.val();
        }
        self.carry.d.next = self.chosen[self.cells.index() - 1].val();
        self.shifted.next = self.chosen.val() << 1;
        self.shifted[0].next = self.carry.q.val();
        if self.pass_begins.q.val() {
            self.shifted[0].next = self.waiting.q[0].val() * !self.updating.q.val();
        }
        if self.updating.q.val() {
            self.kept.d.next =
                (self.kept.q.val() >> self.cells.val()) | (self.shifted.val() << self.resting.val());
        } else {
            self.window.d.next =
                (self.window.q.val() >> self.cells.val()) | (self.shifted.val() << self.resting.val());
            self.delta.d.next = self.sum.val();
        }

        if self.lengths.step.val() & self.lengths.swap.val() {
            self.gamma.d.next = self.delta.q.val();
        }
        if self.passes.pass_ends.val() {
            self.updating.d.next = !self.updating.q.val() & !self.evaluating.q.val();
        }
        if self.syndrome.step.val() {
            self.evaluating.d.next = self.evaluating.q.val() | self.syndrome.last.val();
            self.waiting.d.next = self.waiting.q.val() >> 1;
            self.waiting.d[self.waiting.q.len() - 1].next = self.waiting.q[0].val();
            self.evaluator.d.next = self.evaluator.q.val() >> 1;
            for top in self.top_term.index()..self.evaluator.q.len() {
                self.evaluator.d[top].next = self.sum.val();
            }
        }
        if self.io.start.val() {
            self.locator.d.next = self.one.val();
            self.kept.d.next = self.one.val() << 1;
            self.window.d.next = 0.into();
            self.window.d[0].next = self.io.syndromes[0].val();
            self.waiting.d.next = self.io.syndromes.val() >> 1;
            self.waiting.d[self.waiting.q.len() - 1].next = self.io.syndromes[0].val();
            self.gamma.d.next = 1.into();
            self.updating.d.next = false;
            self.evaluating.d.next = false;
        }

        self.finished.reset.next = self.io.reset.val();
        self.finished.d.next = self.passes.ends.val();
        self.io.done.next = self.finished.q.val();
        self.io.locator.next = self.locator.q.val();
        self.io.companion.next = self.evaluator.q.val();
        self.io.length.next = self.lengths.length.val();
        self.io.unsolved.next = self.lengths.unsolved.val();
    }
}
