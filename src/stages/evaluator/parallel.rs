//! An evaluator in every lane.

use super::changes::Changes;
use super::divider::Divider;
use super::{beat_memory, EvaluatorPorts, Timing};
use crate::hdl::prelude::*;
use crate::stages::chien::Chien;
use crate::stages::search::Search;
use crate::stages::solver::Key;
use crate::stages::sweep::SweepDelay;
use crate::stages::word_counter::WordCounter;
use crate::stages::Design;

/// Works out a value for every position beside the search, and keeps those at roots.
///
/// Ports: [`EvaluatorPorts`]. Latency: [`ParallelEvaluator::timing`]. A beat every cycle.
#[derive(LogicBlock)]
pub struct ParallelEvaluator {
    io: EvaluatorPorts,
    clock: LocalClock,
    numerator: Sub<Chien>,
    divisor: Vec<Sub<Chien>>,
    divider: Vec<Sub<Divider>>,
    roots: Delay<Lanes>,
    marks: Sub<SweepDelay>,
    firsts: Delay<bool>,
    changes: Vec<Sub<Changes>>,
    word: WordCounter,
    values: Sub<Ram>,
    fetched: Delay<Lanes>,
    round_bits: Const<Word>,
}

impl_stage!(ParallelEvaluator, EvaluatorPorts);

impl ParallelEvaluator {
    pub fn timing(design: &Design) -> Timing {
        let stored = Chien::latency(design) + Divider::latency(design);
        let counted = stored + Changes::latency(design, design.width());
        Timing { stored, counted, read: 1 + design.registers_after_ram() }
    }

    pub fn new(design: &Design, slots: usize) -> Self {
        let (key, width, timing) = (Key::of(design), design.width(), Self::timing(design));
        let after_roots = timing.stored - Search::root_latency(design);
        Self {
            io: EvaluatorPorts::new(design, slots),
            clock: local_clock(),
            numerator: Chien::new(design, key.exponent..key.exponent + key.numerator_terms).into(),
            divisor: optional(key.divisor_terms > 0, || Chien::new(design, 0..key.divisor_terms)),
            divider: (0..width).map(|_| design.stage(Divider::new(design))).collect(),
            roots: lanes(width, 1).delay(after_roots - 1),
            marks: Sub::inlined(SweepDelay::new(design, after_roots)),
            firsts: flag().delay(after_roots),
            changes: optional(Changes::is_needed(design), || Changes::new(design, width)),
            word: WordCounter::new(design, slots),
            values: beat_memory(design, slots, &design.symbols(width)).into(),
            fetched: design.symbols(width).delay(timing.read - 1),
            round_bits: design.round().bits().into(),
        }
    }
}

impl Logic for ParallelEvaluator {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, numerator, roots, marks, firsts, word, values, fetched);
        self.numerator.start.next = self.io.start.val();
        self.numerator.coefficients.next = self.io.numerator.val();
        for i in 0..self.divisor.len() {
            self.divisor[i].clock.next = self.clock.val();
            self.divisor[i].start.next = self.io.start.val();
            self.divisor[i].coefficients.next = self.io.divisor.val();
            for lane in 0..self.divider.len() {
                self.divider[lane].divisor.next = self.divisor[i].sums[lane].val();
            }
        }
        self.roots.d.next = self.io.roots.val();
        for lane in 0..self.divider.len() {
            self.divider[lane].clock.next = self.clock.val();
            self.divider[lane].numerator.next = self.numerator.sums[lane].val();
            self.divider[lane].odd.next = self.io.odd[lane].val();
            self.divider[lane].keep.next = self.roots.q[lane].val().any();
            self.values.d[lane].next = self.divider[lane].value.val();
        }

        self.marks.reset.next = self.io.reset.val();
        self.marks.valid_in.next = self.io.valid.val();
        self.marks.last_in.next = self.io.last.val();
        self.marks.round_in.next = self.io.round.val();
        self.word.reset.next = self.io.reset.val();
        self.word.step.next = self.marks.last.val();
        self.values.write[0].next = self.marks.valid.val().into();
        self.values.write_address.next =
            (self.word.index.val() << self.round_bits.val()) | self.marks.round.val();
        self.firsts.d.next = self.io.first.val();
        for i in 0..self.changes.len() {
            self.changes[i].clock.next = self.clock.val();
            self.changes[i].first.next = self.firsts.q.val();
            self.changes[i].values.next = self.values.d.val();
            self.io.changed_symbols.next = self.changes[i].symbols.val();
            self.io.changed_bits.next = self.changes[i].bits.val();
        }

        self.values.read.next = self.io.advance.val();
        self.values.read_address.next =
            (self.io.read_word.val() << self.round_bits.val()) | self.io.read_round.val();
        self.fetched.enable.next = self.io.advance.val();
        self.fetched.d.next = self.values.q.val();
        self.io.errors.next = self.fetched.q.val();
    }
}
