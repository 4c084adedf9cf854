//! The modified Euclidean algorithm, which needs no inversion: Choi and Choi, *Design of Reed-Solomon Decoder for
//! High Speed Data Networks*.
//!
//! ```text
//! R = x^r, U = 0          Q = S(x), V = 1
//! while the degree dQ that Q may have is t or more:
//!     if Q_dQ ≠ 0:
//!         if dQ < dR:   swap R, U with Q, V
//!         Q ← R_dR·Q + Q_dQ·x^(dQ−dR)·R;    V ← R_dR·V + Q_dQ·x^(dQ−dR)·U
//!     dQ ← dQ − 1
//! Λ = V     ω = Q
//! ```
//!
//! With the polynomials aligned at their leading terms, and V behind Q and U behind R, that is RiBM's step. So this
//! is RiBM's array, loaded and read in reverse. It runs on after the remainder is short enough. That multiplies Λ
//! and ω by one power of x, which changes neither the roots nor the values, and it makes the latency constant.

use super::algorithm::{Algorithm, Schedule, SolverPorts, SolverSpec};
use super::bank::Bank;
use super::ribm::RibmArray;
use crate::codec::decoder::records::{Formula, Locator, Syndromes};
use crate::hdl::prelude::*;

pub struct Euclid;

impl Algorithm for Euclid {
    fn formula(&self, spec: &SolverSpec) -> Formula {
        Formula::Forney { exponent: spec.code.first_root() }
    }

    fn schedule(&self, spec: &SolverSpec) -> Schedule {
        RibmArray::schedule(spec)
    }

    fn build(&self, spec: &SolverSpec, syndromes: &Syndromes) -> Slot<SolverPorts> {
        Bank::slot(spec, syndromes, self.schedule(spec).arrays, EuclidSolver::new)
    }
}

/// Solves the key equation by Euclid's algorithm, with every polynomial's leading term first.
///
/// Ports: [`SolverPorts`]. Latency and rate: its [`RibmArray`]'s.
#[derive(LogicBlock, Documented)]
struct EuclidSolver {
    io: SolverPorts,
    array: Sub<RibmArray>,
    t: Const<Number>,
}

impl_stage!(EuclidSolver, SolverPorts);

impl EuclidSolver {
    fn new(spec: &SolverSpec, syndromes: &Syndromes) -> Self {
        let array = RibmArray::new(spec, syndromes, false);
        let io =
            SolverPorts::new(spec, Euclid.formula(spec), syndromes, array.result.cycle() - syndromes.cycle());
        Self { io, array, t: spec.code.t().into() }
    }
}

impl Logic for EuclidSolver {
    #[hdl_gen]
    fn update(&mut self) {
        Syndromes::join(&self.io.syndromes, &mut self.array.syndromes);
        for i in 0..self.io.syndromes.values.len() {
            self.array.syndromes.values[i].next =
                self.io.syndromes.values[self.io.syndromes.values.len() - 1 - i].val();
        }
        Locator::join(&self.array.result, &mut self.io.solution.locator);
        for i in 0..self.io.solution.locator.terms.len() {
            self.io.solution.locator.terms[i].next = self.array.result.terms[2 * self.t.index() - i].val();
        }
        for i in 0..self.t.index() {
            self.io.solution.evaluator[i].next = self.array.result.terms[self.t.index() - 1 - i].val();
        }
    }
}
