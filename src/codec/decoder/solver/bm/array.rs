//! One link of the chain.

use std::ops::Range;

use super::planner::{Planner, Quotient, RowControl, LOOP};
use super::row::BmRow;
use crate::codec::decoder::records::Formula;
use crate::codec::decoder::solver::algorithm::SolverSpec;
use crate::codec::decoder::solver::lengths::Lengths;
use crate::codec::decoder::solver::ring::theta_terms;
use crate::codec::prelude::*;

record! {
    /// A word between two steps, with the `quotient` for the next.
    pub struct Iterate {
        valid: Flag,
        omega: Bus,
        theta: Bus,
        gamma: Wire,
        inverse_gamma: Wire,
        quotient: Quotient,
        lengths: Lengths,
        /// Those that are still to come.
        erasures: Bus,
    }
}

impl Iterate {
    /// Before step `next`. Terms move down one place in a step, so the last steps need only the low ones.
    pub fn before(spec: &SolverSpec, formula: Formula, next: usize) -> Self {
        let (r, m) = (spec.code.parity(), spec.code.m());
        let below_locator = if formula.is_forney() { spec.capacity() } else { 0 };
        let all = r + below_locator + 1;
        let terms = all.min(below_locator + spec.capacity() + 1 + r - next);
        let binary =
            if spec.erasures { 0 } else { 1 + usize::from(!formula.is_forney() || spec.capacity() > 0) };
        Self {
            valid: strobe(),
            omega: spec.symbols(terms),
            theta: fields(theta_terms(m, all, binary).widths().take(terms)),
            gamma: number(m).only_if(!formula.is_forney()),
            inverse_gamma: number(m),
            quotient: Quotient::new(spec),
            lengths: Lengths::new(spec, !formula.is_forney()),
            erasures: spec.symbols(r + 1 - next).only_if(spec.erasures),
        }
    }
}

/// Makes some of a word's steps, in a loop of three cycles that holds three words.
///
/// `entering` is taken in a cycle in which no word is `returning`. Words come and go after the division, where most of
/// a word has just passed a register: the cells have no time for a multiplexer, or for a wire to the next array.
/// Latency three cycles a step.
#[derive(LogicBlock, Documented)]
pub struct BmArray {
    pub entering: Iterate<In>,
    pub returning: Flag<Out>,
    pub leaving: Iterate<Out>,
    /// The loop's three registers, each with one word, and then the word that leaves the last of them.
    planning: Delay<Iterate>,
    stepping: Delay<Iterate>,
    dividing: Delay<Iterate>,
    divided: Iterate<Local>,
    /// Lane i is set in a word's step i here: beside `planning`, `stepping` and `dividing`.
    planned: Delay<Bus>,
    progress: Delay<Bus>,
    done: Delay<Bus>,
    goes_round: Delay<Flag>,
    planner: Sub<Planner>,
    step: Delay<RowControl>,
    row: Sub<BmRow>,
    invert: Slot<Pipe<Wire>>,
    divide: Slot<Product>,
    /// The term of Θ that the first step here clears, and the steps that clear one.
    first_cleared: Const<Number>,
    clearing_steps: Const<Number>,
    loops: Const<bool>,
}

impl BmArray {
    pub fn new(spec: &SolverSpec, formula: Formula, steps: Range<usize>) -> Self {
        let (r, before) = (spec.code.parity(), |step: usize| Iterate::before(spec, formula, step));
        let (state, progress, is_epibma) = (before(steps.start), lanes(steps.len(), 1), !formula.is_forney());
        let planner = Planner::new(spec, is_epibma);
        // In the first half of the steps, LB reaches its limit only if all syndromes so far are zero. The values then
        // never read B, so those arrays leave out the logic for saturation.
        let saturates = is_epibma && steps.end > r.div_ceil(2);
        let clearable = if is_epibma { r - 1 - steps.start } else { 0 };
        let cells = before(steps.start + 1).omega.lanes();
        Self {
            entering: state.wire(),
            returning: flag().wire(),
            leaving: before(steps.end).wire(),
            planning: state.delay(1),
            stepping: state.delay(1),
            dividing: state.delay(1),
            divided: state.wire(),
            planned: progress.delay(1),
            progress: progress.delay(1),
            done: progress.delay(1),
            goes_round: strobe().delay(LOOP - 1),
            step: planner.step.shape().delay(1),
            row: BmRow::new(spec, &planner.step.shape(), &state.theta, cells, saturates),
            planner,
            invert: Inverse::Table { output_registers: 1 }.build(spec.field(), &state.inverse_gamma),
            divide: HeldFactor::slot(spec.field()),
            first_cleared: clearable.saturating_sub(1).into(),
            clearing_steps: clearable.min(steps.len()).into(),
            loops: (steps.len() > 1).into(),
        }
    }
}

impl Logic for BmArray {
    #[hdl_gen]
    fn update(&mut self) {
        self.divide.b.next = self.dividing.q.omega[0].val();
        Iterate::join(&self.dividing.q, &mut self.divided);
        self.divided.quotient.value.next = self.divide.y.val();
        self.divided.quotient.discrepant.next = self.dividing.q.omega[0].val().any();
        self.returning.next = self.loops.val() & self.goes_round.q.val();
        Iterate::join(&self.divided, &mut self.leaving);
        self.leaving.valid.next = self.divided.valid.val() & !self.returning.val();
        if self.returning.val() {
            Iterate::join(&self.divided, &mut self.planning.d);
        } else {
            Iterate::join(&self.entering, &mut self.planning.d);
        }
        self.invert.input.next = self.planning.d.omega[0].val();
        self.planned.d.next = (self.done.q.val() << 1) * self.returning.val();
        self.planned.d[0].next = (!self.returning.val()).into();

        Quotient::join(&self.planning.q.quotient, &mut self.planner.quotient);
        self.planner.erasure.next = self.planning.q.erasures[0].val();
        Lengths::join(&self.planning.q.lengths, &mut self.planner.lengths);
        RowControl::join(&self.planner.step, &mut self.step.d);
        Iterate::join(&self.planning.q, &mut self.stepping.d);
        Lengths::join(&self.planner.next_lengths, &mut self.stepping.d.lengths);
        self.progress.d.next = self.planned.q.val();
        self.goes_round.d.next =
            self.planning.q.valid.val() & !self.planned.q[self.planned.q.len() - 1].val().any();

        RowControl::join(&self.step.q, &mut self.row.step);
        self.row.omega_above.next = self.stepping.q.omega.val() >> 1;
        self.row.theta.next = self.stepping.q.theta.val();
        Iterate::join(&self.stepping.q, &mut self.dividing.d);
        self.dividing.d.omega.next = self.row.next_omega.val();
        self.dividing.d.theta.next = self.row.next_theta.val();
        for step in 0..self.clearing_steps.index() {
            if !self.loops.val() | self.progress.q[step].val().any() {
                self.dividing.d.theta[self.first_cleared.index() - step].next = 0.into();
            }
        }
        self.dividing.d.erasures.next = self.stepping.q.erasures.val() >> 1;
        if self.step.q.choice.swap.val() {
            self.dividing.d.gamma.next = self.stepping.q.omega[0].val();
            self.dividing.d.inverse_gamma.next = self.invert.output.val();
        }
        self.divide.a.next = self.dividing.d.inverse_gamma.val();
        self.done.d.next = self.progress.q.val();
    }
}
