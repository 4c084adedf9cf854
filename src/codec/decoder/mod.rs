//! The decoder's block diagram: Shanmugam (2020), figure 3.3. `docs/primer.md` follows a word through it.
//!
//! ```text
//! beat -> syndromes -> queue -> solver -> formula -+-> search -> root count -> judge -> verdict
//!                                                  |     |                       ^
//!                                                  |     v                       |
//!                                                  +-> values -------------------+----> errors
//! ```

pub mod checker;
pub mod chien;
mod judge;
pub mod queue;
pub mod records;
pub mod small;
pub mod solver;
pub mod spec;
mod syndrome_store;
pub mod syndromes;
pub mod values;
mod word_ends;

use self::chien::{RootCount, Search};
use self::judge::Judge;
use self::records::{Fraction, Locator, Marks, Outcome, Roots, Solution, Sums, Syndromes, WordEnd};
use self::solver::SolverPorts;
use self::spec::DecoderSpec;
use self::syndromes::SyndromeStage;
use self::values::ValuePorts;
use self::word_ends::WordEnds;
use crate::codec::prelude::*;

/// Finds the errors of words: syndromes, key equation, Chien search and error values.
///
/// Ports: [`EnginePorts`]. It takes the same time for every word, and a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Decoder {
    pub io: EnginePorts,
    syndromes: Sub<SyndromeStage>,
    queue: Slot<Pipe<Sums, Syndromes>>,
    solver: Slot<SolverPorts>,
    formula: Slot<Pipe<Solution, Fraction>>,
    ends: Sub<WordEnds>,
    search: Sub<Search>,
    root_count: Sub<RootCount>,
    values: Slot<ValuePorts>,
    judge: Sub<Judge>,
}

impl_stage!(Decoder, EnginePorts);

impl Decoder {
    /// A decoder whose memories have room for so many frames.
    pub fn new(spec: &DecoderSpec, beat: &Beat, slots: usize) -> Self {
        let word = &spec.word;
        let syndromes = SyndromeStage::new(word, &spec.syndromes, beat, queue::is_needed(word));
        let queue = queue::build(word, spec.solving.spacing, spec.queue_rows, &syndromes.sums.shape(), slots);
        let solver = spec.solver.algorithm().build(&spec.solving, &queue.output.shape());
        let formula = values::fraction(word.field(), &spec.values, &solver.solution.shape());
        let fraction = formula.output.shape();
        let search = Search::new(&spec.searched(), &spec.search, &fraction.locator);
        let root_count =
            RootCount::new(spec.most_roots(), spec.values.most, &fraction.locator, &search.roots.shape());
        let values = values::build(word, &spec.values, &fraction, &search, slots);
        let judge = Judge::new(spec, &search.sweep.shape(), &root_count.outcome.shape(), &values);
        Self {
            io: EnginePorts {
                beat: beat.wire(),
                verdict: judge.verdict.shape().wire(),
                released: judge.released.shape().wire(),
                address: values.address.shape().wire(),
                errors: values.errors.shape().wire(),
            },
            syndromes: syndromes.into(),
            ends: Sub::from(WordEnds::new(word, beat, slots)).only_if(word.variable_length),
            search: search.into(),
            root_count: root_count.into(),
            judge: judge.into(),
            queue,
            solver,
            formula,
            values,
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        Beat::join(&self.io.beat, &mut self.syndromes.beat);
        Sums::join(&self.syndromes.sums, &mut self.queue.input);
        Syndromes::join(&self.queue.output, &mut self.solver.syndromes);
        Solution::join(&self.solver.solution, &mut self.formula.input);

        Beat::join(&self.io.beat, &mut self.ends.beat);
        self.ends.solved.next = self.formula.output.locator.valid.val();

        Locator::join(&self.formula.output.locator, &mut self.search.locator);
        WordEnd::join(&self.ends.end, &mut self.search.end);

        Locator::join(&self.formula.output.locator, &mut self.root_count.locator);
        Roots::join(&self.search.roots, &mut self.root_count.roots);

        Fraction::join(&self.formula.output, &mut self.values.fraction);
        WordEnd::join(&self.ends.end, &mut self.values.end);
        Marks::join(&self.search.sweep, &mut self.values.sweep);
        Roots::join(&self.search.roots, &mut self.values.roots);
        self.values.odd.next = self.search.odd.val();
        Address::join(&self.io.address, &mut self.values.address);
        self.io.errors.next = self.values.errors.val();

        Marks::join(&self.search.sweep, &mut self.judge.sweep);
        Outcome::join(&self.root_count.outcome, &mut self.judge.outcome);
        Changes::join(&self.values.changes, &mut self.judge.changes);
        WordResult::join(&self.judge.verdict, &mut self.io.verdict);
        self.io.released.next = self.judge.released.val();
    }
}
