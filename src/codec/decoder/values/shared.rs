//! A few evaluators for all lanes: however wide the bus, a word has no more roots than the code corrects.

use super::points::RootPlace;
use super::ports::{Store, ValuePorts, ValueSpec};
use super::root_evaluator::{Entry, Polynomials, RootEvaluator, Workload};
use super::root_list::{ListReader, RootList};
use super::store::{LaneStore, ListStore, StorePorts};
use crate::codec::decoder::chien::Search;
use crate::codec::decoder::records::{Fraction, Roots};
use crate::codec::prelude::*;

/// Lists each word's roots, deals the lists to a few evaluators in turn, and stores the errors that they find.
///
/// Ports: [`ValuePorts`]. Latency: the [`RootList`]'s, a [`RootEvaluator`]'s and the store's. A beat every cycle,
/// wherever the errors lie.
#[derive(LogicBlock, Documented)]
pub struct Shared {
    io: ValuePorts,
    /// The polynomials of the word that is being searched. `listed` keeps them until its list of roots is complete.
    swept: Delay<Polynomials>,
    ends: History,
    listed: Hold<Polynomials>,
    root_list: Sub<RootList>,
    late_end: Delay<Flag>,
    turn: Counter,
    starts: Delay<Bus>,
    reader: Vec<Sub<ListReader>>,
    evaluator: Vec<Sub<RootEvaluator>>,
    store: Slot<StorePorts>,
    last_beat: Const<Number>,
}

impl_stage!(Shared, ValuePorts);

impl Shared {
    pub fn new(
        word: &WordFormat,
        spec: &ValueSpec,
        fraction: &Fraction,
        search: &Search,
        slots: usize,
        (count, pace): (usize, usize),
        store: Store,
    ) -> Self {
        let (capacity, spacing, roots) = (spec.most.symbols, word.fewest_beats(), search.roots.shape());
        let (swept, root_list) =
            (Polynomials::new(word, spec, fraction).delay(1), RootList::new(word, capacity, &roots));
        let (list, listing) = (root_list.list.shape(), root_list.list.cycle() - swept.q.cycle());
        let listed = Hold::new(&swept.q.shape(), listing, spacing);
        let reader: Vec<Sub<ListReader>> = (0..count).map(|_| ListReader::new(word, list, pace)).collect();
        let load = Workload { pace, span: (capacity - 1) * pace, spacing: count * spacing };
        let evaluator =
            |_| RootEvaluator::new(word, spec, &reader[0].place.shape(), &listed.q.shape(), load).into();
        let evaluator: Vec<Sub<RootEvaluator>> = (0..count).map(evaluator).collect();
        let (entry, changes) = (evaluator[0].entry.shape(), evaluator[0].changes.shape());
        let store = match store {
            Store::ByLane => Slot::new(LaneStore::new(word, &roots, &entry, slots)),
            Store::Listed { most_in_luts } => {
                Slot::new(ListStore::new(word, &roots, &vec![entry; count], capacity, slots, most_in_luts))
            }
        };
        let read = (&store.address.shape(), store.errors.shape());
        Self {
            io: ValuePorts::new(fraction, search, &changes, read, store.stored() + load.span),
            swept,
            ends: History::new(listing),
            listed,
            late_end: roots.marks.last.delay_to(list.cycle() - 1),
            root_list: root_list.into(),
            turn: Counter::new(count),
            starts: lanes(count, 1).reset_to(0).delay(1),
            reader,
            evaluator,
            store,
            last_beat: (word.beats() - 1).into(),
        }
    }
}

impl Logic for Shared {
    #[hdl_gen]
    fn update(&mut self) {
        self.swept.enable.next = self.io.fraction.locator.valid.val();
        for i in 0..self.swept.d.odd.len() {
            self.swept.d.odd[i].next = self.io.fraction.locator.terms[2 * i + 1].val();
        }
        self.swept.d.numerator.next = self.io.fraction.numerator.val();
        self.swept.d.divisor.next = self.io.fraction.divisor.val();
        self.swept.d.offsets.skipped.next = self.last_beat.val() - self.io.end.index.val();
        self.swept.d.offsets.length.next = self.io.fraction.locator.length.val();
        self.ends.pulse.next = self.io.sweep.last.val();
        self.listed.pulses.next = self.ends.pulses.val();
        Polynomials::join(&self.swept.q, &mut self.listed.d);

        Roots::join(&self.io.roots, &mut self.root_list.roots);
        self.late_end.d.next = self.io.roots.marks.last.val();
        self.turn.step.next = self.late_end.q.val();
        for i in 0..self.evaluator.len() {
            self.starts.d[i].next = (self.late_end.q.val() & (self.turn.value.val() == i)).into();
            self.evaluator[i].start.next = self.starts.q[i].val().any();
            self.reader[i].start.next = self.starts.q[i].val().any();
            self.reader[i].list.next = self.root_list.list.val();
            RootPlace::join(&self.reader[i].place, &mut self.evaluator[i].place);
            Polynomials::join(&self.listed.q, &mut self.evaluator[i].polynomials);
            Entry::join(&self.evaluator[i].entry, &mut self.store.entries[i]);
            if (i == 0) | self.evaluator[i].counted.val() {
                Changes::join(&self.evaluator[i].changes, &mut self.io.changes);
            }
        }

        Roots::join(&self.io.roots, &mut self.store.roots);
        Address::join(&self.io.address, &mut self.store.address);
        self.io.errors.next = self.store.errors.val();
    }
}
