//! RiBM as a solver.

use super::array::RibmArray;
use crate::codec::decoder::records::{Formula, Locator, Syndromes};
use crate::codec::decoder::solver::algorithm::{Algorithm, Schedule, SolverPorts, SolverSpec};
use crate::codec::decoder::solver::bank::Bank;
use crate::hdl::prelude::*;

pub struct Ribm;

impl Algorithm for Ribm {
    fn takes_erasures(&self) -> bool {
        true
    }

    fn formula(&self, spec: &SolverSpec) -> Formula {
        Formula::Forney { exponent: spec.code.first_root() + spec.code.parity() }
    }

    fn schedule(&self, spec: &SolverSpec) -> Schedule {
        RibmArray::schedule(spec)
    }

    fn build(&self, spec: &SolverSpec, syndromes: &Syndromes) -> Slot<SolverPorts> {
        Bank::slot(spec, syndromes, self.schedule(spec).arrays, RibmSolver::new)
    }
}

/// Solves the key equation by RiBM, which leaves the evaluator below the locator.
///
/// Ports: [`SolverPorts`]. Latency and rate: its [`RibmArray`]'s.
#[derive(LogicBlock, Documented)]
struct RibmSolver {
    io: SolverPorts,
    array: Sub<RibmArray>,
    capacity: Const<Number>,
}

impl_stage!(RibmSolver, SolverPorts);

impl RibmSolver {
    fn new(spec: &SolverSpec, syndromes: &Syndromes) -> Self {
        let array = RibmArray::new(spec, syndromes, true);
        let io =
            SolverPorts::new(spec, Ribm.formula(spec), syndromes, array.result.cycle() - syndromes.cycle());
        Self { io, array, capacity: spec.capacity().into() }
    }
}

impl Logic for RibmSolver {
    #[hdl_gen]
    fn update(&mut self) {
        Syndromes::join(&self.io.syndromes, &mut self.array.syndromes);
        Locator::join(&self.array.result, &mut self.io.solution.locator);
        self.io.solution.locator.terms.next = self.array.result.terms.val() >> self.capacity.val();
        self.io.solution.evaluator.next = self.array.result.terms.val();
    }
}
