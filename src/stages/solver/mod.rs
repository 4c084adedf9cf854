//! Key-equation solvers: from a word's syndromes to the polynomials that locate and value its errors.

mod bank;
mod ibm;
mod lengths;
mod paired;
mod passes;
mod systolic;

pub use bank::SolverBank;

use super::erasures::ErasureList;
use super::{evaluator, Design, Forney, Solver};
use crate::hdl::prelude::*;

/// The form of a design's solution. The error at a root x of the locator Λ is
/// x^`exponent` · N(x) / (Λodd(x) · D(x)), with a numerator N and, for ePIBMA, a divisor D.
///
/// ePIBMA's N is one term, of degree L − 1 for a locator of length L.
pub struct Key {
    pub locator_terms: usize,
    pub numerator_terms: usize,
    pub divisor_terms: usize,
    pub exponent: usize,
    /// Whether N is only that term's coefficient, and the evaluator looks up the power of x by L.
    pub leaves_power: bool,
    /// The number of roots that Λ must have. It can be more than Λ has room for.
    pub length: Shape<Word>,
}

impl Key {
    pub fn of(design: &Design) -> Self {
        let (r, first_root) = (design.code.parity(), design.code.first_root());
        let (divisor_terms, exponent) = match design.solver {
            Solver::Epibma => (r.div_ceil(2), first_root + r.div_ceil(2) - 1),
            Solver::Ribm => (0, first_root + r),
            Solver::Ibm | Solver::Euclid => (0, first_root),
        };
        let leaves_power = design.solver == Solver::Epibma && evaluator::can_look_up_powers(design);
        Self {
            locator_terms: design.capacity() + 1,
            numerator_terms: if leaves_power { 1 } else { design.capacity() },
            divisor_terms,
            exponent,
            leaves_power,
            length: word(bits_for(r)),
        }
    }

    /// The bits of L that an evaluator needs.
    pub fn short_length(&self) -> Shape<Word> {
        word(usize::from(self.leaves_power) * index_bits(self.locator_terms - 1))
    }

    /// Terms in a solver's second polynomial, which is D if there is one, and else N.
    fn companion_terms(&self) -> usize {
        if self.divisor_terms > 0 {
            self.divisor_terms
        } else {
            self.numerator_terms
        }
    }
}

/// How a solver's work is laid out in area and time.
pub struct Schedule {
    /// Cells with two multipliers each, in one solver.
    pub cells: usize,
    /// Cycles in which those cells make one pass over the solver's polynomials.
    pub fold: usize,
    /// Whether each solver works on two words at a time, for a faster clock and twice the latency.
    pub is_paired: bool,
    /// Cycles from a start to its result.
    pub latency: usize,
    /// Solvers that take turns.
    pub solvers: usize,
}

impl Schedule {
    pub fn of(design: &Design) -> Self {
        let r = design.code.parity();
        let (terms, passes, closing) = match design.solver {
            Solver::Epibma => (r + 1, r, 0),
            Solver::Ribm | Solver::Euclid => (r + design.capacity() + 1, r, 0),
            Solver::Ibm => (design.capacity() + 1, ibm::passes(&design.code), 1),
        };
        let deepest = if design.cut_through { 1 } else { ((design.spacing() - closing) / passes).max(1) };
        let cells = terms.div_ceil(deepest);
        let fold = terms.div_ceil(cells);
        let cycles = passes * fold + closing;
        let solvers = cycles.div_ceil(design.spacing());
        // Shared evaluators already trade latency for area. Solvers that take turns lie across each other, which
        // makes their broadcasts long; but a bank of eight paired ones takes too long to place.
        let is_paired = design.solver == Solver::Epibma
            && design.forney == Forney::Shared
            && !design.cut_through
            && solvers == 2;
        let latency = if is_paired { paired::PairedSolver::latency(design) } else { cycles };
        Self { cells, fold, is_paired, latency, solvers }
    }
}

/// The ports of a solver.
///
/// `start` takes the `syndromes` and the list of `erasures`. [`Schedule::latency`] cycles later `done` is set
/// for a cycle, in which the other outputs hold the result. They may have no register. `gamma` is ePIBMA's last
/// discrepancy, and `unsolved` flags a word that counting roots would not.
#[derive(LogicBlock)]
pub struct SolverPorts {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub start: Flag<In>,
    pub syndromes: Bus<In>,
    pub erasures: Bus<In>,
    pub done: Flag<Out>,
    pub locator: Bus<Out>,
    pub companion: Bus<Out>,
    pub gamma: Wire<Out>,
    pub length: Wire<Out>,
    pub unsolved: Flag<Out>,
}

impl_ports!(SolverPorts);

impl SolverPorts {
    fn new(design: &Design) -> Self {
        let key = Key::of(design);
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            start: flag().wire(),
            syndromes: design.symbols(design.code.parity()).wire(),
            erasures: design.symbols(ErasureList::entries(design)).wire(),
            done: flag().wire(),
            locator: design.symbols(key.locator_terms).wire(),
            companion: design.symbols(key.companion_terms()).wire(),
            gamma: word(design.code.m() * key.divisor_terms.min(1)).wire(),
            length: key.length.wire(),
            unsolved: flag().wire(),
        }
    }
}

fn build(design: &Design) -> Slot<SolverPorts> {
    match design.solver {
        Solver::Ibm => Slot::new(ibm::Ibm::new(design)),
        Solver::Epibma if Schedule::of(design).is_paired => Slot::new(paired::PairedSolver::new(design)),
        Solver::Epibma | Solver::Ribm | Solver::Euclid => Slot::new(systolic::SystolicSolver::new(design)),
    }
}
