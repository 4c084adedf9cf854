//! A few evaluators for all lanes: however wide the bus, a word has no more roots than the code corrects.

use super::changes::Changes;
use super::root_list::RootList;
use super::store::{self, StorePorts};
use super::unit::Unit;
use super::{count, EvaluatorPorts, Timing};
use crate::hdl::prelude::*;
use crate::stages::search::Search;
use crate::stages::solver::Key;
use crate::stages::Design;

/// Lists each word's roots, deals the lists to [`Unit`]s in turn, and stores the errors that they find.
///
/// Ports: [`EvaluatorPorts`]. Latency: [`SharedEvaluator::timing`]. A beat every cycle, wherever the errors
/// lie.
#[derive(LogicBlock)]
pub struct SharedEvaluator {
    io: EvaluatorPorts,
    clock: LocalClock,
    /// The locator's odd terms, the numerator, the divisor, the beats skipped and the length, side by side.
    solution: Regs,
    ends: Echo,
    late_solution: Hold<Lanes>,
    roots: Sub<RootList>,
    listed: Delay<bool>,
    listed_turn: Counter,
    starts: Regs,
    unit: Vec<Sub<Unit>>,
    /// A flag for each unit, beside its last error and beside its counts.
    finishing: Delay<Lanes>,
    counted: Delay<Lanes>,
    store: Slot<StorePorts>,
    numerator_at: Const<Word>,
    divisor_at: Const<Word>,
    skipped_at: Const<Word>,
    last_round: Const<Word>,
}

impl_stage!(SharedEvaluator, EvaluatorPorts);

impl SharedEvaluator {
    /// From the last beat's turn in the sweep to a unit's start.
    fn listing_latency(design: &Design) -> usize {
        Search::root_latency(design) + RootList::latency(design)
    }

    pub fn timing(design: &Design) -> Timing {
        let (evaluated, store) =
            (Self::listing_latency(design) + Unit::latency(design), store::Latency::of(design));
        Timing {
            stored: evaluated + store.write,
            counted: evaluated + Changes::latency(design, 1),
            read: store.read,
        }
    }

    pub fn new(design: &Design, slots: usize) -> Self {
        let (key, units, spacing) = (Key::of(design), count(design), design.fewest_rounds());
        let numerator_at = key.locator_terms / 2;
        let skipped_at = numerator_at + key.numerator_terms + key.divisor_terms;
        let scalars = [design.variable_round().bits(), key.short_length().bits()];
        let solution = fields(design.symbols(skipped_at).widths().chain(scalars));
        let after_sweep = Self::listing_latency(design) - 1;
        Self {
            io: EvaluatorPorts::new(design, slots),
            clock: local_clock(),
            solution: solution.register(),
            ends: Echo::new(after_sweep),
            late_solution: solution.hold(after_sweep, spacing),
            roots: RootList::new(design).into(),
            listed: flag().delay(RootList::latency(design) - 1),
            listed_turn: Counter::new(units),
            starts: lanes(units, 1).register(),
            unit: (0..units).map(|_| Unit::new(design, units * spacing).into()).collect(),
            finishing: lanes(units, 1).delay(Unit::latency(design)),
            counted: lanes(units, 1).delay(Changes::latency(design, 1)),
            store: store::build(design, slots),
            numerator_at: numerator_at.into(),
            divisor_at: (numerator_at + key.numerator_terms).into(),
            skipped_at: skipped_at.into(),
            last_round: ((design.rounds() - 1) * usize::from(design.variable_length)).into(),
        }
    }
}

impl Logic for SharedEvaluator {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(
            self,
            clock,
            ends,
            late_solution,
            roots,
            listed,
            listed_turn,
            starts,
            finishing,
            counted,
            store
        );
        dff_setup!(self, clock, solution);
        if self.io.start.val() {
            self.solution.d.next = (self.io.numerator.val() << self.numerator_at.val())
                | (self.io.divisor.val() << self.divisor_at.val());
            for i in 0..self.numerator_at.index() {
                self.solution.d[i].next = self.io.locator[2 * i + 1].val();
            }
            self.solution.d[self.skipped_at.index()].next = self.last_round.val() - self.io.final_round.val();
            self.solution.d[self.skipped_at.index() + 1].next = self.io.length.val();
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
        self.finishing.reset.next = self.io.reset.val();
        self.finishing.d.next = self.starts.q.val();
        self.counted.d.next = self.finishing.q.val();

        for i in 0..self.unit.len() {
            self.starts.d[i].next =
                (self.listed.q.val() & (self.listed_turn.value.val() == i) & !self.io.reset.val()).into();
            self.unit[i].clock.next = self.clock.val();
            self.unit[i].start.next = self.starts.q[i].val().any();
            self.unit[i].roots.next = self.roots.list.val();
            self.unit[i].odd_terms.next = self.late_solution.q.val();
            self.unit[i].numerator_terms.next = self.late_solution.q.val() >> self.numerator_at.val();
            self.unit[i].divisor_terms.next = self.late_solution.q.val() >> self.divisor_at.val();
            self.unit[i].skipped.next = self.late_solution.q[self.skipped_at.index()].val();
            self.unit[i].length.next = self.late_solution.q[self.skipped_at.index() + 1].val();
            self.store.in_use[i].next = self.unit[i].in_use.val().into();
            self.store.positions[i].next = self.unit[i].position.val();
            self.store.values[i].next = self.unit[i].value.val();
            if (i == 0) | self.counted.q[i].val().any() {
                self.io.changed_symbols.next = self.unit[i].changed_symbols.val();
                self.io.changed_bits.next = self.unit[i].changed_bits.val();
            }
        }

        self.store.reset.next = self.io.reset.val();
        self.store.roots.next = self.io.roots.val();
        self.store.valid.next = self.io.valid.val();
        self.store.last.next = self.io.last.val();
        self.store.round.next = self.io.round.val();
        self.store.finishing.next = self.finishing.q.val();
        self.store.advance.next = self.io.advance.val();
        self.store.read_word.next = self.io.read_word.val();
        self.store.read_round.next = self.io.read_round.val();
        self.io.errors.next = self.store.errors.val();
    }
}
