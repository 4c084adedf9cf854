//! Shared evaluators for a low latency.
//!
//! A word's first beat may leave once its verdict is in and that beat's own errors are known. So the search runs from
//! the first beat on, and the evaluators work beside it. It may take several beats in a cycle, for an earlier verdict.

use super::points::RootPlace;
use super::ports::{ValuePorts, ValueSpec};
use super::root_evaluator::{Entry, Polynomials, RootEvaluator, Workload};
use super::root_queue::RootQueue;
use super::store::{GroupStore, StorePorts};
use crate::codec::decoder::chien::Search;
use crate::codec::decoder::records::{Fraction, Roots};
use crate::codec::prelude::*;

/// Deals words to a few evaluators in turn, which take each root as soon as the search has found it.
///
/// Ports: [`ValuePorts`]. Latency from a beat of the search: a `RootQueue`'s, a `RootEvaluator`'s and the store's.
/// A beat every cycle, wherever the errors lie.
#[derive(LogicBlock, Documented)]
pub struct Queued {
    io: ValuePorts,
    /// The polynomials of the word that is being searched. `held` keeps them until its evaluator starts.
    swept: Delay<Polynomials>,
    begins: History,
    held: Hold<Polynomials>,
    /// Which terms of Λ are not zero. A word that fails can have none, and its roots would overflow a queue.
    nonzero: Delay<Bus>,
    late_proper: Delay<Flag>,
    turn: Counter,
    queue: Vec<Sub<RootQueue>>,
    evaluator: Vec<Sub<RootEvaluator>>,
    store: Slot<StorePorts>,
}

impl_stage!(Queued, ValuePorts);

impl Queued {
    /// The cycles for which a word keeps its evaluator, if its search has so many `beats`.
    pub fn busy_cycles(beats: usize, capacity: usize, pace: usize) -> usize {
        beats + RootQueue::lateness(capacity, pace) + pace
    }

    /// The search takes a `group` of so many beats in each cycle.
    pub fn new(
        word: &WordFormat,
        spec: &ValueSpec,
        fraction: &Fraction,
        search: &Search,
        slots: usize,
        (count, pace): (usize, usize),
        group: usize,
    ) -> Self {
        let (searched, capacity, roots) = (word.in_groups(group), spec.most.symbols, search.roots.shape());
        let queue: Vec<Sub<RootQueue>> =
            (0..count).map(|_| RootQueue::new(&searched, capacity, &roots, pace).into()).collect();
        let (place, swept) = (queue[0].place.shape(), Polynomials::new(word, spec, fraction).delay(1));
        let waiting = place.cycle() - 1 - swept.q.cycle();
        let held = Hold::new(&swept.q.shape(), waiting, word.beats());
        let (lateness, sweep) = (RootQueue::lateness(capacity, pace), searched.beats() - 1);
        let load = Workload { pace, span: sweep + lateness, spacing: count * word.beats() };
        let evaluator = |_| RootEvaluator::new(&searched, spec, &place, &held.q.shape(), load).into();
        let evaluator: Vec<Sub<RootEvaluator>> = (0..count).map(evaluator).collect();
        let store = GroupStore::new(word, group, &roots, &vec![evaluator[0].entry.shape(); count], slots);
        let store: Slot<StorePorts> = Slot::new(store);
        // The ports count their cycles from the sweep's last beat, and an evaluator from its first.
        let stored = (store.stored() + lateness).saturating_sub(sweep);
        let counted =
            if spec.counts_changes(word) { evaluator[0].changes.cycle() - sweep } else { roots.cycle() };
        let read = (&store.address.shape(), store.errors.shape());
        let nonzero = lanes(fraction.locator.terms.lanes(), 1).beside(fraction).delay(1);
        Self {
            io: ValuePorts::new(fraction, search, &Changes::new(spec.most).at(counted), read, stored),
            swept,
            begins: History::new(waiting),
            held,
            late_proper: flag().beside(nonzero.q.shape()).delay_to(roots.cycle()),
            nonzero,
            turn: Counter::new(count),
            queue,
            evaluator,
            store,
        }
    }
}

impl Logic for Queued {
    #[hdl_gen]
    fn update(&mut self) {
        self.swept.enable.next = self.io.fraction.locator.valid.val();
        for i in 0..self.swept.d.odd.len() {
            self.swept.d.odd[i].next = self.io.fraction.locator.terms[2 * i + 1].val();
        }
        self.swept.d.numerator.next = self.io.fraction.numerator.val();
        self.swept.d.divisor.next = self.io.fraction.divisor.val();
        self.swept.d.offsets.skipped.next = 0.into();
        self.swept.d.offsets.length.next = self.io.fraction.locator.length.val();
        self.begins.pulse.next = self.io.sweep.first.val();
        self.held.pulses.next = self.begins.pulses.val();
        Polynomials::join(&self.swept.q, &mut self.held.d);

        self.nonzero.enable.next = self.io.fraction.locator.valid.val();
        for term in 0..self.nonzero.q.len() {
            self.nonzero.d[term].next = self.io.fraction.locator.terms[term].val().any().into();
        }
        self.late_proper.d.next = self.nonzero.q.val().any();
        self.turn.step.next = self.io.roots.marks.last.val();
        for i in 0..self.evaluator.len() {
            Roots::join(&self.io.roots, &mut self.queue[i].roots);
            self.queue[i].roots.marks.valid.next = self.io.roots.marks.valid.val() & self.late_proper.q.val();
            self.queue[i].wanted.next = self.turn.value.val() == i;
            self.evaluator[i].start.next = self.queue[i].start.val();
            RootPlace::join(&self.queue[i].place, &mut self.evaluator[i].place);
            Polynomials::join(&self.held.q, &mut self.evaluator[i].polynomials);
            Entry::join(&self.evaluator[i].entry, &mut self.store.entries[i]);
            if (i == 0) | self.evaluator[i].counted.val() {
                self.io.changes.symbols.next = self.evaluator[i].changes.symbols.val();
                self.io.changes.bits.next = self.evaluator[i].changes.bits.val();
            }
        }

        Roots::join(&self.io.roots, &mut self.store.roots);
        Address::join(&self.io.address, &mut self.store.address);
        self.io.errors.next = self.store.errors.val();
    }
}
