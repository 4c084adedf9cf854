//! A row for each beat of each word in flight.

use crate::codec::decoder::records::Marks;
use crate::codec::prelude::*;

/// A block RAM's output needs two registers. This store has the first, and the gate behind the engine the second.
const RAM_REGISTERS: usize = 1;

/// Stores `d` for each beat of a sweep. `q` is the beat at `address`.
///
/// Read latency: its memory's, in cycles that do not stall. A beat in and out every cycle.
#[derive(LogicBlock, Documented)]
pub struct BeatStore {
    pub marks: Marks<In>,
    pub d: Bus<In>,
    pub address: Address<In>,
    pub q: Bus<Out>,
    word: WordCounter,
    beats: Sub<Ram>,
    beat_bits: Const<Number>,
}

impl BeatStore {
    pub fn memory(word: &WordFormat, row: &Bus, slots: usize) -> Ram {
        Self::memory_of(row, word.stored_words(slots) << word.beat_index().bits())
    }

    pub fn memory_of(row: &Bus, rows: usize) -> Ram {
        Ram::new(row, rows, RAM_REGISTERS).in_block_ram_if(true).with_stalling_reads()
    }

    pub fn new(word: &WordFormat, marks: &Marks, row: &Bus, slots: usize) -> Sub<Self> {
        let (beats, address) = (Self::memory(word, row, slots), Address::new(word, slots));
        Sub::inlined(Self {
            marks: marks.wire(),
            d: row.wire(),
            address: address.wire(),
            q: row.beside(&address).after(beats.latency()).wire(),
            word: WordCounter::new(word, slots),
            beats: beats.into(),
            beat_bits: address.beat.bits().into(),
        })
    }
}

impl Logic for BeatStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.word.step.next = self.marks.last.val();
        self.beats.write[0].next = self.marks.valid.val().into();
        self.beats.write_address.next =
            (self.word.index.val() << self.beat_bits.val()) | self.marks.beat.val();
        self.beats.d.next = self.d.val();
        self.beats.read_address.next =
            (self.address.word.val() << self.beat_bits.val()) | self.address.beat.val();
        self.q.next = self.beats.q.val();
    }
}
