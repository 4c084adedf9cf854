//! One link of the chain.

use std::ops::Range;

use super::planner::{Planner, Step, LOOP};
use super::row::BmRow;
use crate::decoder::records::Formula;
use crate::decoder::solver::algorithm::SolverSpec;
use crate::decoder::solver::lengths::Lengths;
use crate::decoder::solver::ring::theta_terms;
use crate::hdl::prelude::*;

record! {
    /// A word between two steps.
    pub struct Iterate {
        valid: Flag,
        omega: Bus,
        theta: Bus,
        gamma: Wire,
        inverse_gamma: Wire,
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
            lengths: Lengths::new(spec),
            erasures: spec.symbols(r + 1 - next).only_if(spec.erasures),
        }
    }
}

/// Makes some of a word's steps, in a loop of three cycles that holds three words.
///
/// `entering` is taken in a cycle in which no word is `returning`. `leaving` has no register. Latency three cycles a step.
#[derive(LogicBlock, Documented)]
pub struct BmArray {
    pub entering: Iterate<In>,
    pub returning: Flag<Out>,
    pub leaving: Iterate<Out>,
    /// A word in each cycle of its step, and after it.
    dividing: Delay<Iterate>,
    planning: Delay<Iterate>,
    stepping: Delay<Iterate>,
    stepped: Iterate<Local>,
    /// Lane i is set in a word's step i here: beside `dividing`, and beside `stepping`.
    progress: Delay<Bus>,
    late_progress: Delay<Bus>,
    goes_round: Delay<Flag>,
    planner: Sub<Planner>,
    step: Delay<Step>,
    row: Sub<BmRow>,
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
        // A step can saturate this early only if half the syndromes are zero, and then B is never used.
        let saturates = is_epibma && steps.end > r.div_ceil(2);
        let clearable = if is_epibma { r - 1 - steps.start } else { 0 };
        Self {
            entering: state.wire(),
            returning: flag().wire(),
            leaving: before(steps.end).wire(),
            dividing: state.delay(1),
            planning: state.delay(1),
            stepping: state.delay(1),
            stepped: state.wire(),
            progress: progress.delay(1),
            late_progress: progress.delay(LOOP - 1),
            goes_round: strobe().delay(LOOP - 1),
            step: planner.step.shape().delay(1),
            row: BmRow::new(
                spec,
                &planner.step.shape(),
                &state.theta,
                before(steps.start + 1).omega.lanes(),
                saturates,
            ),
            planner,
            first_cleared: clearable.saturating_sub(1).into(),
            clearing_steps: clearable.min(steps.len()).into(),
            loops: (steps.len() > 1).into(),
        }
    }
}

impl Logic for BmArray {
    #[hdl_gen]
    fn update(&mut self) {
        self.planner.discrepancy.next = self.dividing.q.omega[0].val();
        self.planner.inverse_gamma.next = self.dividing.q.inverse_gamma.val();
        Iterate::join(&self.dividing.q, &mut self.planning.d);
        self.late_progress.d.next = self.progress.q.val();
        self.goes_round.d.next =
            self.dividing.q.valid.val() & !self.progress.q[self.progress.q.len() - 1].val().any();

        self.planner.erasure.next = self.planning.q.erasures[0].val();
        Lengths::join(&self.planning.q.lengths, &mut self.planner.lengths);
        Step::join(&self.planner.step, &mut self.step.d);
        Iterate::join(&self.planning.q, &mut self.stepping.d);
        Lengths::join(&self.planner.next_lengths, &mut self.stepping.d.lengths);

        Step::join(&self.step.q, &mut self.row.step);
        self.row.omega_above.next = self.stepping.q.omega.val() >> 1;
        self.row.theta.next = self.stepping.q.theta.val();
        Iterate::join(&self.stepping.q, &mut self.stepped);
        self.stepped.omega.next = self.row.next_omega.val();
        self.stepped.theta.next = self.row.next_theta.val();
        for step in 0..self.clearing_steps.index() {
            if !self.loops.val() | self.late_progress.q[step].val().any() {
                self.stepped.theta[self.first_cleared.index() - step].next = 0.into();
            }
        }
        self.stepped.erasures.next = self.stepping.q.erasures.val() >> 1;
        if self.step.q.choice.swap.val() {
            self.stepped.gamma.next = self.stepping.q.omega[0].val();
            self.stepped.inverse_gamma.next = self.planner.inverse.val();
        }

        self.returning.next = self.loops.val() & self.goes_round.q.val();
        Iterate::join(&self.stepped, &mut self.leaving);
        self.leaving.valid.next = self.stepped.valid.val() & !self.returning.val();
        self.progress.d.next = (self.late_progress.q.val() << 1) * self.returning.val();
        self.progress.d[0].next = (!self.returning.val()).into();
        if self.returning.val() {
            Iterate::join(&self.stepped, &mut self.dividing.d);
        } else {
            Iterate::join(&self.entering, &mut self.dividing.d);
        }
    }
}
