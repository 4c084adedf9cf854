//! Errors stored in their own lanes, behind a search that takes a group of beats in each cycle.

use super::by_beat::BeatStore;
use super::ports::StorePorts;
use crate::codec::decoder::records::{Marks, Roots};
use crate::codec::decoder::values::root_evaluator::Entry;
use crate::codec::prelude::*;

/// Writes each evaluator's errors into a memory of its own, and keeps which lanes and which memory hold a word's.
///
/// Ports: [`StorePorts`], whose roots and positions are the search's. Latency one cycle to write and two to read, a
/// beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct GroupStore {
    io: StorePorts,
    /// A group's roots, and above them a flag for each evaluator, which is set if the word is its own.
    masks: Sub<BeatStore>,
    turn: Counter,
    word: WordCounter,
    memory: Vec<Sub<GroupMemory>>,
    table: Bus<Local>,
    /// The group of the beat that is read, above which of its members that is.
    place: Wire<Local>,
    member: Wire<Local>,
    late_member: Stalling<Delay<Wire>>,
    found: Bus<Local>,
    /// The `place` of each beat.
    places: Const<Lanes>,
    table_bits: Const<Number>,
    members: Const<Number>,
    width: Const<Number>,
    is_alone: Const<bool>,
    member_bits: Const<Number>,
}

impl_stage!(GroupStore, StorePorts);

impl GroupStore {
    /// For groups of so many `members`.
    pub fn new(word: &WordFormat, members: usize, roots: &Roots, entries: &[Entry], slots: usize) -> Self {
        let (searched, count) = (word.in_groups(members), entries.len());
        let masks = BeatStore::new(&searched, &roots.marks, &lanes(searched.lanes + count, 1), slots);
        let (address, member) = (Address::new(word, slots), number(index_bits(members)));
        let errors = word.symbols(word.lanes).beside(masks.q.shape());
        // A division by a power of two is only wiring, and takes no table.
        let rows = if members.is_power_of_two() { 0 } else { word.beats() };
        let place = number(searched.beat_index().bits() + member.bits());
        Self {
            io: StorePorts::new(roots, entries, 1, &address, &errors),
            turn: Counter::new(count),
            word: WordCounter::new(word, slots),
            memory: entries
                .iter()
                .map(|entry| GroupMemory::new(word, members, entry, slots).into())
                .collect(),
            table: lanes(rows, place.bits()).wire(),
            place: place.wire(),
            member: member.wire(),
            late_member: Stalling(member.beside(&address).delay_to(errors.cycle())),
            masks,
            found: lanes(word.lanes, 1).wire(),
            places: (0..rows)
                .map(|beat| (((beat / members) << member.bits()) | (beat % members)) as u32)
                .collect(),
            table_bits: index_bits(rows.max(1)).into(),
            members: members.into(),
            width: searched.lanes.into(),
            is_alone: (count == 1).into(),
            member_bits: member.bits().into(),
        }
    }
}

impl Logic for GroupStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn.step.next = self.io.roots.marks.last.val();
        Marks::join(&self.io.roots.marks, &mut self.masks.marks);
        self.masks.d.next = self.io.roots.found.val();

        self.table.next = self.places.val();
        self.place.next = self.io.address.beat.val();
        for bit in 0..self.table_bits.index() {
            if self.io.address.beat.val().get_bit(bit) {
                self.table.next = self.table.val() >> (1usize << bit);
            }
            self.place.next = self.table[0].val();
        }
        // Left as it is, it would be a vector whose lanes feed each other, which lint tools take for a loop.
        self.table.next = 0.into();
        self.member.next = self.place.val();
        self.masks.address.word.next = self.io.address.word.val();
        self.masks.address.beat.next = self.place.val() >> self.member_bits.val();
        self.late_member.d.next = self.member.val();
        self.found.next = self.masks.q.val();
        for other in 1..self.members.index() {
            for lane in 0..self.found.len() {
                if self.late_member.q.val() == other {
                    self.found[lane].next = self.masks.q[other * self.found.len() + lane].val();
                }
            }
        }

        self.word.step.next = false;
        self.io.errors.next = 0.into();
        for i in 0..self.memory.len() {
            self.masks.d[self.width.index() + i].next = (self.turn.value.val() == i).into();
            self.word.step.next = self.word.step.val() | self.io.entries[i].first.val();
            Entry::join(&self.io.entries[i], &mut self.memory[i].entry);
            self.memory[i].next_word.next = self.word.index.val();
            Address::join(&self.masks.address, &mut self.memory[i].address);
            self.memory[i].member.next = self.member.val();
            if self.is_alone.val() | self.masks.q[self.width.index() + i].val().any() {
                self.io.errors.next = self.memory[i].errors.val();
            }
        }
        for lane in 0..self.found.len() {
            self.io.errors[lane].next = self.io.errors[lane].val() * self.found[lane].val().any();
        }
    }
}

/// Writes one evaluator's errors into their lanes. The other lanes keep what earlier words left there.
///
/// A word's first `entry` takes `next_word` for its place. `errors` is a `member` of the group at `address`. Latency
/// one cycle to write and two to read, a beat every cycle.
#[derive(LogicBlock, Documented)]
struct GroupMemory {
    entry: Entry<In>,
    next_word: Wire<In>,
    address: Address<In>,
    member: Wire<In>,
    errors: Bus<Out>,
    word: Delay<Wire>,
    root_lane: Wire<Local>,
    strobes: Delay<Bus>,
    written_group: Delay<Wire>,
    written_member: Delay<Wire>,
    value: Delay<Wire>,
    values: Sub<Ram>,
    /// For each lane of the search.
    member_of: Const<Lanes>,
    width: Const<Number>,
    lane_bits: Const<Number>,
    member_bits: Const<Number>,
    row_bits: Const<Number>,
}

impl GroupMemory {
    fn new(word: &WordFormat, members: usize, entry: &Entry, slots: usize) -> Self {
        let (searched, beat) = (word.in_groups(members), word.symbols(word.lanes));
        let (address, member) = (Address::new(&searched, slots), number(index_bits(members)));
        let row_bits = address.beat.bits() + member.bits();
        let values = BeatStore::memory_of(&beat, word.stored_words(slots) << row_bits);
        Self {
            entry: entry.wire(),
            next_word: address.word.untimed().wire(),
            address: address.wire(),
            member: member.wire(),
            errors: beat.wire(),
            word: address.word.delay(1),
            root_lane: number(index_bits(searched.lanes)).wire(),
            strobes: lanes(word.lanes, 1).delay(1),
            written_group: searched.beat_index().delay(1),
            written_member: member.delay(1),
            value: entry.value.delay(1),
            values: values.written_in_parts(word.lanes).into(),
            member_of: (0..searched.lanes).map(|lane| (lane / word.lanes) as u32).collect(),
            width: searched.lanes.into(),
            lane_bits: index_bits(searched.lanes).into(),
            member_bits: member.bits().into(),
            row_bits: row_bits.into(),
        }
    }
}

impl Logic for GroupMemory {
    #[hdl_gen]
    fn update(&mut self) {
        self.word.enable.next = self.entry.first.val();
        self.word.d.next = self.next_word.val();
        self.written_group.d.next = self.entry.place.position.val() >> self.lane_bits.val();
        self.root_lane.next = self.entry.place.position.val();
        self.strobes.d.next = 0.into();
        self.written_member.d.next = 0.into();
        for lane in 0..self.width.index() {
            self.strobes.d[lane % self.strobes.q.len()].next = self.strobes.d[lane % self.strobes.q.len()]
                .val()
                | (self.entry.place.in_use.val() & (self.root_lane.val() == lane));
            self.written_member.d.next =
                self.written_member.d.val() | (self.member_of[lane].val() * (self.root_lane.val() == lane));
        }
        self.value.d.next = self.entry.value.val();

        self.values.write.next = self.strobes.q.val();
        self.values.write_address.next = (self.word.q.val() << self.row_bits.val())
            | (self.written_group.q.val() << self.member_bits.val())
            | self.written_member.q.val();
        for lane in 0..self.errors.len() {
            self.values.d[lane].next = self.value.q.val();
        }
        self.values.read_address.next = (self.address.word.val() << self.row_bits.val())
            | (self.address.beat.val() << self.member_bits.val())
            | self.member.val();
        self.errors.next = self.values.q.val();
    }
}
