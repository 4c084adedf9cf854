//! The layout for words that come slowly.

use super::division::{self, DivisionPorts};
use super::handover::Handover;
use super::planner::{Planner, Quotient, RowControl, LOOP};
use super::row::BmRow;
use crate::codec::decoder::records::{Formula, Syndromes};
use crate::codec::decoder::solver::algorithm::{Schedule, SolverPorts, SolverSpec};
use crate::codec::decoder::solver::lengths::Lengths;
use crate::codec::decoder::solver::passes::Passes;
use crate::codec::decoder::solver::ring::{monomial, Drive, Polynomial};
use crate::hdl::prelude::*;

/// Solves the key equation on a few cells, which the polynomials pass once for each syndrome.
///
/// The new Ω_0 comes first in a pass, so the next q is ready by its end. Only Ω is loaded, one place too high: a
/// first pass with q = 0 and a swap moves it down and copies it to Θ. With a [`Handover`], the syndromes are not
/// loaded, but join that pass at the cells. Ports: [`SolverPorts`]. Latency r + 1 passes and a cycle, one word at a
/// time.
#[derive(LogicBlock, Documented)]
pub struct Folded {
    io: SolverPorts,
    passes: Passes,
    pass_begins: Delay<Flag>,
    finished: Delay<Flag>,
    handover: Sub<Handover>,
    omega: Sub<Polynomial>,
    theta: Sub<Polynomial>,
    row: Sub<BmRow>,
    planner: Sub<Planner>,
    step: Delay<RowControl>,
    division: Slot<DivisionPorts>,
    lengths: Delay<Lengths>,
    erasures: Regs,
    loads: Const<bool>,
    clears_theta: Const<bool>,
    top_one: Const<Lanes>,
    locator_at: Const<Number>,
}

impl_stage!(Folded, SolverPorts);

impl Folded {
    /// `None` if a word's time is too short for passes as long as the loop.
    pub fn schedule(spec: &SolverSpec) -> Option<Schedule> {
        let r = spec.code.parity();
        let (terms, deepest) = (r + spec.capacity() + 2, spec.deepest_fold.min((spec.spacing - 1) / (r + 1)));
        (deepest >= LOOP).then(|| {
            let cells = terms.div_ceil(deepest);
            Schedule { arrays: 1, cells, fold: terms.div_ceil(cells).max(LOOP), multipliers: cells + 1 }
        })
    }

    pub fn new(spec: &SolverSpec, formula: Formula, schedule: Schedule, syndromes: &Syndromes) -> Self {
        let (r, Schedule { cells, fold, .. }) = (spec.code.parity(), schedule);
        let (terms, planner) = (spec.symbols(cells * fold), Planner::new(spec, false));
        let passes = Passes::new(r + 1, fold);
        let handover = Handover::new(&syndromes.values, passes.place.shape(), &spec.symbols(cells));
        Self {
            io: SolverPorts::new(spec, formula, syndromes, (r + 1) * fold + 1),
            passes,
            pass_begins: flag().delay(1),
            finished: strobe().delay(1),
            handover: Sub::from(handover).only_if(spec.hands_over),
            omega: Polynomial::new(&terms, cells),
            theta: Polynomial::new(&terms, cells),
            row: BmRow::new(spec, &planner.step.shape(), &spec.symbols(cells), cells, false),
            step: planner.step.shape().delay(1),
            planner,
            division: division::build(spec, fold),
            lengths: Lengths::new(spec, false).delay(1),
            erasures: syndromes.erasures.register(),
            loads: (!spec.hands_over).into(),
            clears_theta: spec.clears_theta.into(),
            top_one: monomial(r + spec.capacity()),
            locator_at: spec.capacity().into(),
        }
    }
}

impl Logic for Folded {
    #[hdl_gen]
    fn update(&mut self) {
        self.passes.start.next = self.io.syndromes.valid.val();
        self.pass_begins.d.next = self.passes.start.val() | self.passes.drive.pass_ends.val();
        self.handover.start.next = self.passes.start.val();
        self.handover.syndromes.next = self.io.syndromes.values.val();
        self.handover.cycle.next = self.passes.place.val();
        self.omega.initial.next =
            ((self.io.syndromes.values.val() * self.loads.val()) | self.top_one.val()) << 1;
        Drive::join(&self.passes.drive, &mut self.omega.drive);
        Drive::join(&self.passes.drive, &mut self.theta.drive);
        self.theta.drive.load.next = self.passes.drive.load.val() & self.clears_theta.val();
        RowControl::join(&self.step.q, &mut self.row.step);
        self.row.step.choice.swap.next = !self.step.q.choice.swap.val();
        self.row.omega_above.next = self.omega.above.val() | self.handover.row.val();
        self.row.theta.next = self.theta.terms.val();
        self.omega.row.next = self.row.next_omega.val();
        self.theta.row.next = self.row.next_theta.val();

        self.division.start.next = self.passes.start.val();
        self.division.begins.next = self.pass_begins.q.val();
        self.division.discrepancy.next = self.row.next_omega[0].val();
        self.division.swaps.next = self.planner.step.choice.swap.val();
        Quotient::join(&self.division.quotient, &mut self.planner.quotient);
        self.planner.erasure.next = self.erasures.q[0].val();
        Lengths::join(&self.lengths.q, &mut self.planner.lengths);

        // The end of a pass fixes the next step, if there is one. `swap` is kept inverted, so that zero is the first.
        Lengths::join(&self.planner.next_lengths, &mut self.lengths.d);
        self.lengths.clear.next = self.passes.start.val();
        self.lengths.enable.next = self.passes.drive.pass_ends.val() & !self.passes.ends.val();
        RowControl::join(&self.planner.step, &mut self.step.d);
        self.step.d.choice.swap.next = !self.planner.step.choice.swap.val();
        self.step.clear.next = self.passes.start.val();
        self.step.enable.next = self.passes.drive.pass_ends.val();
        if self.passes.start.val() {
            self.erasures.d.next = self.io.syndromes.erasures.val();
        } else if self.lengths.enable.val() {
            self.erasures.d.next = self.erasures.q.val() >> 1;
        }

        self.finished.d.next = self.passes.ends.val();
        self.io.solution.locator.valid.next = self.finished.q.val();
        self.io.solution.locator.terms.next = self.omega.terms.val() >> self.locator_at.val();
        self.io.solution.locator.terms[0].next = 1.into();
        self.io.solution.locator.length.next = self.lengths.q.locator.val();
        // An erasure that is left over is one too many.
        self.io.solution.locator.failed.next = self.lengths.q.failed.val() | self.erasures.q[0].val().any();
        self.io.solution.evaluator.next = self.omega.terms.val();
    }
}
