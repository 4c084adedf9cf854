//! Solvers that take turns: Shanmugam (2020), figure 3.4.

use super::algorithm::{SolverPorts, SolverSpec};
use crate::codec::decoder::records::{Solution, Syndromes};
use crate::hdl::prelude::*;

/// Deals words to its solvers in turn, and gathers their solutions.
///
/// Ports: [`SolverPorts`]. Latency one cycle more than a solver's, and the spec's registers.
#[derive(LogicBlock, Documented)]
pub struct Bank {
    io: SolverPorts,
    turn: Counter,
    starts: Delay<Bus>,
    held: Delay<Syndromes>,
    solver: Vec<Slot<SolverPorts>>,
    /// Each solver's solution, or zero.
    offered: Vec<Delay<Bus>>,
    finished: Delay<Flag>,
    gathered: Bus<Local>,
    result: Delay<Solution>,
    is_alone: Const<bool>,
}

impl_stage!(Bank, SolverPorts);

impl Bank {
    /// A bank of `count` solvers, each made by `build`.
    pub fn slot<S: Stage<SolverPorts> + Documented + 'static>(
        spec: &SolverSpec,
        syndromes: &Syndromes,
        count: usize,
        build: impl Fn(&SolverSpec, &Syndromes) -> S,
    ) -> Slot<SolverPorts> {
        let held = syndromes.delay(1);
        let solver = |_| Slot::new(build(spec, &held.q.shape())).apart_if(spec.mapped_apart);
        let solver: Vec<Slot<SolverPorts>> = (0..count).map(solver).collect();
        let solution = solver[0].solution.shape();
        let result = solution.after(spec.offer_registers).delay(spec.result_registers);
        Slot::new(Self {
            io: SolverPorts { syndromes: syndromes.wire(), solution: result.q.shape().wire() },
            turn: Counter::new(count),
            starts: lanes(count, 1).reset_to(0).delay(1),
            held,
            solver,
            offered: (0..count).map(|_| solution.packed().delay(spec.offer_registers)).collect(),
            finished: strobe().delay(spec.offer_registers),
            gathered: solution.packed().wire(),
            result,
            is_alone: (count == 1).into(),
        })
    }
}

impl Logic for Bank {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn.step.next = self.io.syndromes.valid.val();
        Syndromes::join(&self.io.syndromes, &mut self.held.d);
        self.finished.d.next = false;
        self.gathered.next = 0.into();
        for i in 0..self.solver.len() {
            self.starts.d[i].next = (self.io.syndromes.valid.val() & (self.turn.value.val() == i)).into();
            Syndromes::join(&self.held.q, &mut self.solver[i].syndromes);
            self.solver[i].syndromes.valid.next = self.starts.q[i].val().any();
            if self.solver[i].solution.locator.valid.val() | self.is_alone.val() {
                Packed::join(&self.solver[i].solution, &mut self.offered[i].d);
            } else {
                self.offered[i].d.next = 0.into();
            }
            self.gathered.next = self.gathered.val() | self.offered[i].q.val();
            self.finished.d.next = self.finished.d.val() | self.solver[i].solution.locator.valid.val();
        }
        Unpacked::join(&self.gathered, &mut self.result.d);
        self.result.d.locator.valid.next = self.finished.q.val();
        Solution::join(&self.result.q, &mut self.io.solution);
    }
}
