//! A few evaluators for all lanes: however wide the bus, a word has no more roots than the code corrects.

use super::root_list::RootList;
use super::unit::Unit;
use super::{beat_memory, count, EvaluatorPorts, Timing};
use crate::hdl::prelude::*;
use crate::stages::census::Changes;
use crate::stages::engine::WordCounter;
use crate::stages::search::Search;
use crate::stages::solver::Key;
use crate::stages::Design;

/// As [`Design::registers_after_ram`], whatever the latency: this evaluator is not for cores in a hurry.
const AFTER_RAM: usize = 2;

/// Lists each word's roots, and deals the lists to [`Unit`]s in turn.
///
/// A unit stores only the errors, so a second memory remembers where the roots were, and which unit had
/// them. Ports: [`EvaluatorPorts`]. Latency: [`SharedEvaluator::timing`]. A beat every cycle, wherever the
/// errors lie.
#[derive(LogicBlock)]
pub struct SharedEvaluator {
    io: EvaluatorPorts,
    clock: LocalClock,
    read_row: Wire<Local>,
    chosen: Bus<Local>,
    /// The locator's odd terms, the numerator, the divisor and the beats skipped, side by side.
    solution: Regs,
    ends: Echo,
    late_solution: Hold<Lanes>,
    roots: Sub<RootList>,
    listed: Delay<bool>,
    listed_word: WordCounter,
    listed_turn: Counter,
    starts: Regs,
    unit: Vec<Sub<Unit>>,
    counted: Delay<bool>,
    counted_turn: Counter,
    searched_word: WordCounter,
    searched_turn: Counter,
    /// Each beat's roots, and above them its unit.
    masks: Sub<Ram>,
    fetched_mask: Delay<Lanes>,
    fetched: Vec<Delay<Lanes>>,
    picked: Delay<Lanes>,
    numerator_at: Const<Word>,
    divisor_at: Const<Word>,
    skipped_at: Const<Word>,
    last_round: Const<Word>,
    round_bits: Const<Word>,
}

impl_stage!(SharedEvaluator, EvaluatorPorts);

impl SharedEvaluator {
    /// From the last beat's turn in the sweep to a unit's start.
    fn listing_latency(design: &Design) -> usize {
        Search::root_latency(design) + RootList::latency(design)
    }

    pub fn timing(design: &Design) -> Timing {
        let stored = Self::listing_latency(design) + Unit::latency(design);
        Timing {
            stored,
            counted: stored + Changes::latency(design, 1),
            read: 1 + AFTER_RAM + usize::from(count(design) > 1),
        }
    }

    pub fn new(design: &Design, slots: usize) -> Self {
        let (key, width, units) = (Key::of(design), design.width(), count(design));
        let (timing, spacing, beat) = (Self::timing(design), design.fewest_rounds(), design.symbols(width));
        let numerator_at = key.locator_terms / 2;
        let skipped_at = numerator_at + key.numerator_terms + key.divisor_terms;
        let solution =
            fields(vec![design.code.m(); skipped_at].into_iter().chain([design.variable_round().bits()]));
        let mask = fields(vec![1; width].into_iter().chain([index_bits(units)]));
        let masks = beat_memory(design, slots, &mask);
        let after_sweep = Self::listing_latency(design) - 1;
        Self {
            io: EvaluatorPorts::new(design, slots),
            clock: local_clock(),
            read_row: masks.read_address.shape().wire(),
            chosen: beat.wire(),
            solution: solution.register(),
            ends: Echo::new(after_sweep),
            late_solution: solution.hold(after_sweep, spacing),
            roots: RootList::new(design).into(),
            listed: flag().delay(RootList::latency(design) - 1),
            listed_word: WordCounter::new(design, slots),
            listed_turn: Counter::new(units),
            starts: lanes(units, 1).register(),
            unit: (0..units).map(|_| Unit::new(design, slots, units * spacing).into()).collect(),
            counted: flag().delay(timing.counted - Self::listing_latency(design)),
            counted_turn: Counter::new(units),
            searched_word: WordCounter::new(design, slots),
            searched_turn: Counter::new(units),
            masks: masks.into(),
            fetched_mask: mask.delay(AFTER_RAM),
            fetched: (0..units).map(|_| beat.delay(AFTER_RAM)).collect(),
            picked: beat.delay(timing.read - 1 - AFTER_RAM),
            numerator_at: numerator_at.into(),
            divisor_at: (numerator_at + key.numerator_terms).into(),
            skipped_at: skipped_at.into(),
            last_round: ((design.rounds() - 1) * usize::from(design.variable_length)).into(),
            round_bits: design.round().bits().into(),
        }
    }
}

impl Logic for SharedEvaluator {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, ends, late_solution, roots, listed, listed_word, listed_turn, starts, counted);
        clock!(self, clock, counted_turn, searched_word, searched_turn, masks, fetched_mask, picked);
        dff_setup!(self, clock, solution);
        if self.io.start.val() {
            self.solution.d.next = (self.io.numerator.val() << self.numerator_at.val())
                | (self.io.divisor.val() << self.divisor_at.val());
            for i in 0..self.numerator_at.index() {
                self.solution.d[i].next = self.io.locator[2 * i + 1].val();
            }
            self.solution.d[self.skipped_at.index()].next = self.last_round.val() - self.io.final_round.val();
        }
        self.ends.pulse.next = self.io.ended.val();
        self.late_solution.pulses.next = self.ends.pulses.val();
        self.late_solution.d.next = self.solution.q.val();

        self.roots.first.next = self.io.first.val();
        self.roots.round.next = self.io.round.val();
        self.roots.roots.next = self.io.roots.val();
        self.listed.reset.next = self.io.reset.val();
        self.listed.d.next = self.io.last.val();
        self.listed_turn.clear.next = self.io.reset.val();
        self.listed_turn.step.next = self.listed.q.val();
        self.listed_word.reset.next = self.io.reset.val();
        self.listed_word.step.next = self.starts.q.val().any();
        self.counted.reset.next = self.io.reset.val();
        self.counted.d.next = self.starts.q.val().any();
        self.counted_turn.clear.next = self.io.reset.val();
        self.counted_turn.step.next = self.counted.q.val();

        self.searched_word.reset.next = self.io.reset.val();
        self.searched_word.step.next = self.io.last.val();
        self.searched_turn.clear.next = self.io.reset.val();
        self.searched_turn.step.next = self.io.last.val();
        self.masks.write[0].next = self.io.valid.val().into();
        self.masks.write_address.next =
            (self.searched_word.index.val() << self.round_bits.val()) | self.io.round.val();
        self.masks.d.next = self.io.roots.val();
        self.masks.d[self.io.roots.len()].next = self.searched_turn.value.val();
        self.read_row.next = (self.io.read_word.val() << self.round_bits.val()) | self.io.read_round.val();
        self.masks.read.next = self.io.advance.val();
        self.masks.read_address.next = self.read_row.val();
        self.fetched_mask.enable.next = self.io.advance.val();
        self.fetched_mask.d.next = self.masks.q.val();

        for i in 0..self.unit.len() {
            self.starts.d[i].next =
                (self.listed.q.val() & (self.listed_turn.value.val() == i) & !self.io.reset.val()).into();
            self.unit[i].clock.next = self.clock.val();
            self.unit[i].reset.next = self.io.reset.val();
            self.unit[i].start.next = self.starts.q[i].val().any();
            self.unit[i].roots.next = self.roots.list.val();
            self.unit[i].odd_terms.next = self.late_solution.q.val();
            self.unit[i].numerator_terms.next = self.late_solution.q.val() >> self.numerator_at.val();
            self.unit[i].divisor_terms.next = self.late_solution.q.val() >> self.divisor_at.val();
            self.unit[i].skipped.next = self.late_solution.q[self.skipped_at.index()].val();
            self.unit[i].word.next = self.listed_word.index.val();
            self.unit[i].advance.next = self.io.advance.val();
            self.unit[i].read_row.next = self.read_row.val();
            self.fetched[i].clock.next = self.clock.val();
            self.fetched[i].enable.next = self.io.advance.val();
            self.fetched[i].d.next = self.unit[i].q.val();
            if (i == 0) | (self.counted_turn.value.val() == i) {
                self.io.changed_symbols.next = self.unit[i].changed_symbols.val();
                self.io.changed_bits.next = self.unit[i].changed_bits.val();
            }
            if (i == 0) | (self.fetched_mask.q[self.io.roots.len()].val() == i) {
                self.chosen.next = self.fetched[i].q.val();
            }
        }
        for lane in 0..self.chosen.len() {
            self.picked.d[lane].next = self.chosen[lane].val() * self.fetched_mask.q[lane].val().any();
        }
        self.picked.enable.next = self.io.advance.val();
        self.io.errors.next = self.picked.q.val();
    }
}
