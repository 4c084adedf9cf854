//! A word's roots as a list.

use super::points::RootPlace;
use crate::codec::decoder::records::{Marks, Roots};
use crate::codec::prelude::*;

/// Collects the positions of a word's roots, of which it has no more than the code corrects.
///
/// An entry of `list` is a position, and on top a bit that says it is in use. Latency one cycle more than a
/// [`Compactor`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct RootList {
    pub roots: Roots<In>,
    pub list: Bus<Out>,
    compactor: Slot<CompactorPorts>,
    late_marks: Delay<Marks>,
    /// The word's roots before this beat, behind which the beat's go.
    filled: Delay<Wire>,
    shifter: Shifter,
    /// An entry loads in every cycle until it is filled, and then holds. So it needs an enable, and no multiplexer.
    position: Vec<Delay<Wire>>,
    in_use: Delay<Bus>,
    lane_bits: Const<Number>,
    position_bits: Const<Number>,
}

impl RootList {
    pub fn new(word: &WordFormat, capacity: usize, roots: &Roots) -> Self {
        let (position, filled) = (word.position(), number(bits_for(capacity)));
        let compactor = Compactor::slot(&roots.found, capacity, capacity);
        Self {
            roots: roots.wire(),
            list: lanes(capacity, position.bits() + 1).at(compactor.list.cycle() + 1).wire(),
            late_marks: roots.marks.delay_to(compactor.list.cycle()),
            shifter: Shifter::new(compactor.list.shape(), &filled, capacity),
            compactor,
            filled: filled.delay(1),
            position: (0..capacity).map(|_| position.delay(1)).collect(),
            in_use: lanes(capacity, 1).delay(1),
            lane_bits: index_bits(word.lanes).into(),
            position_bits: position.bits().into(),
        }
    }
}

impl Logic for RootList {
    #[hdl_gen]
    fn update(&mut self) {
        self.compactor.flags.next = self.roots.found.val();
        Marks::join(&self.roots.marks, &mut self.late_marks.d);
        self.filled.clear.next = self.late_marks.q.last.val() | !self.late_marks.q.valid.val();
        self.filled.d.next = self.filled.q.val() + self.compactor.count.val();
        self.shifter.list.next = self.compactor.list.val();
        self.shifter.places.next = self.filled.q.val();
        for i in 0..self.position.len() {
            self.position[i].enable.next = self.filled.q.val() <= i;
            self.position[i].d.next =
                (self.late_marks.q.beat.val() << self.lane_bits.val()) | self.shifter.moved[i].val();
            self.in_use.d[i].next = (self.filled.d.val() > i).into();
            self.list[i].next =
                (self.in_use.q[i].val() << self.position_bits.val()) | self.position[i].q.val();
        }
    }
}

/// Goes through the entries of a [`RootList`], each for so many cycles.
///
/// `start` takes the `list`, and the first `place` follows one cycle later.
#[derive(LogicBlock, Documented)]
pub struct ListReader {
    pub start: Flag<In>,
    pub list: Bus<In>,
    pub place: RootPlace<Out>,
    entries: Delay<Bus>,
    phase: Counter,
    position_bits: Const<Number>,
}

impl ListReader {
    pub fn new(word: &WordFormat, list: &Bus, pace: usize) -> Sub<Self> {
        let entries = list.delay(1);
        Sub::inlined(Self {
            start: flag().wire(),
            list: list.wire(),
            place: RootPlace::new(word).beside(entries.q.shape()).wire(),
            entries,
            phase: Counter::new(pace).without_reset(),
            position_bits: word.position().bits().into(),
        })
    }
}

impl Logic for ListReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.phase.clear.next = self.start.val();
        self.phase.step.next = true;
        self.entries.enable.next = self.start.val() | self.phase.last.val();
        if self.start.val() {
            self.entries.d.next = self.list.val();
        } else {
            self.entries.d.next = self.entries.q.val() >> 1;
        }
        self.place.valid.next = self.phase.value.val() == 0;
        self.place.in_use.next =
            self.place.valid.val() & self.entries.q[0].val().get_bit(self.position_bits.index());
        self.place.position.next = self.entries.q[0].val();
    }
}
