//! What every solver takes, gives and says about itself.

use crate::code::{Code, Field};
use crate::codec::decoder::records::{Formula, Locator, Solution, Syndromes};
use crate::hdl::prelude::*;

/// A way to solve the key equation.
pub trait Algorithm {
    fn takes_erasures(&self) -> bool {
        false
    }

    /// Whether the locator's lowest term is always 1.
    fn is_monic(&self) -> bool {
        false
    }

    fn formula(&self, spec: &SolverSpec) -> Formula;

    fn schedule(&self, spec: &SolverSpec) -> Schedule;

    /// All the hardware that it takes to keep up with the spec's spacing.
    fn build(&self, spec: &SolverSpec, syndromes: &Syndromes) -> Slot<SolverPorts>;
}

#[derive(Clone, Debug)]
pub struct SolverSpec {
    pub code: Code,
    pub erasures: bool,
    /// Whether an erasure can be of parity that was not sent, which a bit above its locator marks.
    pub omissions: bool,
    /// The most erasures that add a term to the locator.
    pub most_erased: usize,
    /// The fewest cycles between two words.
    pub spacing: usize,
    /// The most cycles that a pass may take. Time to spare goes into fewer cells up to that.
    pub deepest_fold: usize,
    /// Whether a folded BM solver keeps the syndromes beside its ring, and picks them row by row.
    pub hands_over: bool,
    /// Whether it clears Θ for each word. That changes no result, and keeps its ring out of LUT shift registers.
    pub clears_theta: bool,
    /// For a solver that has the choice.
    pub prefers_forney: bool,
    /// Registers on each of several solvers' results, and on the one that is picked.
    pub offer_registers: usize,
    pub result_registers: usize,
    pub mapped_apart: bool,
}

impl SolverSpec {
    pub fn field(&self) -> &Field {
        self.code.field()
    }

    pub fn symbols(&self, count: usize) -> Bus {
        lanes(count, self.code.m())
    }

    /// The most symbols that are corrected in a word, which is the locator's degree.
    pub fn capacity(&self) -> usize {
        (self.code.parity() + self.most_erased) / 2
    }

    pub fn length(&self) -> Wire {
        number(bits_for(self.code.parity()))
    }

    /// The shape of a solution for this `formula`.
    pub fn solution(&self, formula: Formula) -> Solution {
        let (terms, is_forney) = (self.symbols(self.capacity() + 1), formula.is_forney());
        Solution {
            locator: Locator { valid: strobe(), terms, length: self.length(), failed: flag() },
            evaluator: self.symbols(self.capacity()).only_if(is_forney),
            auxiliary: self.symbols(self.code.parity().div_ceil(2)).only_if(!is_forney),
            gamma: number(self.code.m()).only_if(!is_forney),
        }
    }
}

/// How a solver's work is laid out in area and time.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// Rows of cells, which take words in turn or hand them on.
    pub arrays: usize,
    /// Cells in the longest row.
    pub cells: usize,
    /// Cycles in which a row makes one pass over the polynomials.
    pub fold: usize,
    /// General multipliers in all rows together.
    pub multipliers: usize,
}

impl Schedule {
    /// For solvers of two multipliers a cell that make `passes` over so many `terms`, and then take `closing` cycles.
    pub fn in_turns(spec: &SolverSpec, terms: usize, passes: usize, closing: usize) -> Self {
        let deepest = ((spec.spacing - closing) / passes).clamp(1, spec.deepest_fold);
        let cells = terms.div_ceil(deepest);
        let fold = terms.div_ceil(cells);
        let arrays = (passes * fold + closing).div_ceil(spec.spacing);
        Self { arrays, cells, fold, multipliers: 2 * arrays * cells }
    }
}

/// The ports of a solver. Each holds its word only in the cycle in which it is valid.
#[derive(LogicBlock, Default)]
pub struct SolverPorts {
    pub syndromes: Syndromes<In>,
    pub solution: Solution<Out>,
}

impl_ports!(SolverPorts);

impl SolverPorts {
    pub fn new(spec: &SolverSpec, formula: Formula, syndromes: &Syndromes, latency: usize) -> Self {
        let solution = spec.solution(formula).beside(syndromes).after(latency);
        Self { syndromes: syndromes.wire(), solution: solution.wire() }
    }
}
