//! The layout for words that come fast.

use std::ops::Range;

use super::array::{BmArray, Iterate};
use super::planner::LOOP;
use crate::codec::decoder::records::{Formula, Solution, Syndromes};
use crate::codec::decoder::solver::algorithm::{Schedule, SolverPorts, SolverSpec};
use crate::codec::decoder::solver::ring::monomial;
use crate::hdl::prelude::*;

/// Solves the key equation in a chain of arrays, each of which makes as many steps as it has time for.
///
/// A word waits up to two cycles for a free place in the first array's loop, and then finds one in all the others.
/// Its solution waits for the rest of those two, so the latency is constant. Ports: [`SolverPorts`]. Latency three
/// cycles a syndrome, two for the registers at the ends, and that wait.
#[derive(LogicBlock, Documented)]
pub struct Chain {
    io: SolverPorts,
    arrived: Delay<Syndromes>,
    waiting: FlagReg,
    /// Keeps two words from entering in neighbouring cycles. A third would then wait longer than the latency allows.
    just_entered: Delay<Flag>,
    passed: Iterate<Local>,
    zeros: Bus<Local>,
    array: Vec<Sub<BmArray>>,
    result: Delay<Solution>,
    due: Delay<Flag>,
    top_one: Const<Lanes>,
    locator_at: Const<Number>,
    has_erasures: Const<bool>,
    spaces_words: Const<bool>,
}

impl_stage!(Chain, SolverPorts);

impl Chain {
    /// The steps of each array. None has more than the first.
    fn steps(spec: &SolverSpec) -> impl Iterator<Item = Range<usize>> {
        let r = spec.code.parity();
        let each = r.div_ceil(r.div_ceil(spec.spacing));
        (0..r).step_by(each).map(move |first| first..r.min(first + each))
    }

    pub fn schedule(spec: &SolverSpec, formula: Formula) -> Schedule {
        let cells =
            || Self::steps(spec).map(|steps| Iterate::before(spec, formula, steps.start + 1).omega.lanes());
        let arrays = cells().count();
        Schedule {
            arrays,
            cells: cells().max().unwrap_or(0),
            fold: 1,
            multipliers: cells().sum::<usize>() + arrays,
        }
    }

    pub fn new(spec: &SolverSpec, formula: Formula, syndromes: &Syndromes) -> Self {
        let (r, first) = (spec.code.parity(), Iterate::before(spec, formula, 0));
        let steps = Self::steps(spec).next().map_or(0, |steps| steps.len());
        let may_collide = steps > 1 && spec.spacing < LOOP * steps;
        let wait = if may_collide { (LOOP - 1).min(spec.spacing - 1) } else { 0 };
        let latency = 1 + wait + LOOP * r + 1;
        let locator_at = if formula.is_forney() { spec.capacity() } else { 0 };
        Self {
            io: SolverPorts::new(spec, formula, syndromes, latency),
            arrived: syndromes.delay(1),
            waiting: strobe().register(),
            just_entered: strobe().delay(1),
            passed: first.wire(),
            zeros: first.lengths.packed().wire(),
            array: Self::steps(spec).map(|steps| BmArray::new(spec, formula, steps).into()).collect(),
            result: spec.solution(formula).delay(1),
            due: strobe().delay(latency),
            top_one: monomial(r + locator_at),
            locator_at: locator_at.into(),
            has_erasures: spec.erasures.into(),
            spaces_words: (wait == 1).into(),
        }
    }
}

impl Logic for Chain {
    #[hdl_gen]
    fn update(&mut self) {
        self.arrived.enable.next = self.io.syndromes.valid.val();
        Syndromes::join(&self.io.syndromes, &mut self.arrived.d);
        self.passed.valid.next = self.waiting.q.val()
            & !self.array[0].returning.val()
            & !(self.spaces_words.val() & self.just_entered.q.val());
        self.just_entered.d.next = self.passed.valid.val();
        self.waiting.d.next =
            self.io.syndromes.valid.val() | (self.waiting.q.val() & !self.passed.valid.val());

        self.passed.omega.next = self.arrived.q.values.val() | self.top_one.val();
        // Any locator fits the syndromes up to the first that is not zero. So only erasures need a Θ before the first
        // swap, and a zero takes no multiplexer.
        self.passed.theta.next = self.passed.omega.val() * self.has_erasures.val();
        self.passed.quotient.value.next = self.passed.omega[0].val();
        self.passed.quotient.discrepant.next = self.passed.omega[0].val().any();
        self.passed.gamma.next = 1.into();
        self.passed.inverse_gamma.next = 1.into();
        self.zeros.next = 0.into();
        Unpacked::join(&self.zeros, &mut self.passed.lengths);
        self.passed.erasures.next = self.arrived.q.erasures.val();
        for i in 0..self.array.len() {
            Iterate::join(&self.passed, &mut self.array[i].entering);
            Iterate::join(&self.array[i].leaving, &mut self.passed);
        }

        self.result.enable.next = self.passed.valid.val();
        self.result.d.locator.valid.next = true;
        self.result.d.locator.terms.next = self.passed.omega.val() >> self.locator_at.val();
        self.result.d.locator.terms[0].next = 1.into();
        self.result.d.locator.length.next = self.passed.lengths.locator.val();
        // An erasure that is left over is one too many.
        self.result.d.locator.failed.next =
            self.passed.lengths.failed.val() | self.passed.erasures[0].val().any();
        self.result.d.evaluator.next = self.passed.omega.val();
        self.result.d.auxiliary.next = self.passed.theta.val();
        self.result.d.gamma.next = self.passed.gamma.val();
        Solution::join(&self.result.q, &mut self.io.solution);
        self.due.d.next = self.io.syndromes.valid.val();
        self.io.solution.locator.valid.next = self.due.q.val();
    }
}
