//! Errors stored in their own lanes.

use super::by_beat::BeatStore;
use super::ports::StorePorts;
use crate::codec::decoder::records::{Marks, Roots};
use crate::codec::decoder::values::root_evaluator::Entry;
use crate::codec::prelude::*;

/// Writes one evaluator's errors into their lanes of a memory of beats.
///
/// Nothing clears the other lanes, so a second memory remembers where the roots were. Ports: [`StorePorts`]. Latency
/// one cycle to write and two to read, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct LaneStore {
    io: StorePorts,
    masks: Sub<BeatStore>,
    word: WordCounter,
    strobes: Delay<Bus>,
    row: Delay<Wire>,
    value: Delay<Wire>,
    values: Sub<Ram>,
    lane_bits: Const<Number>,
    lane_mask: Const<Number>,
    beat_bits: Const<Number>,
}

impl_stage!(LaneStore, StorePorts);

impl LaneStore {
    pub fn new(word: &WordFormat, roots: &Roots, entry: &Entry, slots: usize) -> Self {
        let (beat, lane_bits) = (word.symbols(word.lanes), index_bits(word.lanes));
        let masks = BeatStore::new(word, &roots.marks, &roots.found, slots);
        let values = BeatStore::memory(word, &beat, slots).written_in_parts(word.lanes);
        let errors = beat.beside(masks.q.shape());
        Self {
            io: StorePorts::new(roots, std::slice::from_ref(entry), 1, &masks.address.shape(), &errors),
            masks,
            word: WordCounter::new(word, slots),
            strobes: lanes(word.lanes, 1).delay(1),
            row: values.write_address.shape().delay(1),
            value: entry.value.delay(1),
            values: values.into(),
            lane_bits: lane_bits.into(),
            lane_mask: ((1 << lane_bits) - 1).into(),
            beat_bits: word.beat_index().bits().into(),
        }
    }
}

impl Logic for LaneStore {
    #[hdl_gen]
    fn update(&mut self) {
        Marks::join(&self.io.roots.marks, &mut self.masks.marks);
        self.masks.d.next = self.io.roots.found.val();
        Address::join(&self.io.address, &mut self.masks.address);

        self.word.step.next = self.io.entries[0].last.val();
        self.row.d.next = (self.word.index.val() << self.beat_bits.val())
            | (self.io.entries[0].place.position.val() >> self.lane_bits.val());
        self.value.d.next = self.io.entries[0].value.val();
        self.values.write.next = self.strobes.q.val();
        self.values.write_address.next = self.row.q.val();
        self.values.read_address.next =
            (self.io.address.word.val() << self.beat_bits.val()) | self.io.address.beat.val();
        for lane in 0..self.io.errors.len() {
            self.strobes.d[lane].next = (self.io.entries[0].place.in_use.val()
                & ((self.io.entries[0].place.position.val() & self.lane_mask.val()) == lane))
                .into();
            self.values.d[lane].next = self.value.q.val();
            self.io.errors[lane].next = self.values.q[lane].val() * self.masks.q[lane].val().any();
        }
    }
}
