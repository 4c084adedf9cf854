//! Errors stored as lists.

use super::ports::StorePorts;
use crate::codec::decoder::records::Roots;
use crate::codec::decoder::values::root_evaluator::Entry;
use crate::codec::prelude::*;

/// Keeps the position and value of each error of a word in one row, and spreads them over the lanes as it leaves.
///
/// The memory stays narrow however wide the bus, and serves any number of evaluators. Ports: [`StorePorts`]. Latency
/// two cycles to write, and its memory's and a [`Scatter`]'s to read. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct ListStore {
    io: StorePorts,
    /// The latest entries of each evaluator, the newest on top.
    gathered: Vec<Delay<Bus>>,
    complete: Delay<Bus>,
    picked: Delay<Bus>,
    writing: Delay<Flag>,
    word: WordCounter,
    lists: Sub<Ram>,
    late_beat: Stalling<Delay<Wire>>,
    scatter: Stalling<Sub<Scatter>>,
    m: Const<Number>,
    beat_at: Const<Number>,
}

impl_stage!(ListStore, StorePorts);

impl ListStore {
    pub fn new(
        word: &WordFormat,
        roots: &Roots,
        entries: &[Entry],
        capacity: usize,
        slots: usize,
        most_in_luts: usize,
    ) -> Self {
        let (m, rows, address) = (word.code.m(), word.stored_words(slots), Address::new(word, slots));
        let list = lanes(capacity, word.position().bits() + m);
        let is_large = rows > most_in_luts;
        let lists = Ram::new(&list, rows, is_large.into()).in_block_ram_if(is_large).with_stalling_reads();
        let late_beat = address.beat.delay(lists.latency());
        let scatter = Scatter::new(&list.beside(late_beat.q.shape()), word.lanes, m);
        Self {
            io: StorePorts::new(roots, entries, 2, &address, scatter.values.shape()),
            gathered: entries.iter().map(|_| list.delay(1)).collect(),
            complete: lanes(entries.len(), 1).reset_to(0).delay(1),
            picked: list.delay(1),
            writing: strobe().delay(1),
            word: WordCounter::new(word, slots),
            lists: lists.into(),
            late_beat: Stalling(late_beat),
            scatter: Stalling(scatter.into()),
            m: m.into(),
            beat_at: (m + index_bits(word.lanes)).into(),
        }
    }
}

impl Logic for ListStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.picked.d.next = 0.into();
        for i in 0..self.gathered.len() {
            self.complete.d[i].next = self.io.entries[i].last.val().into();
            self.gathered[i].enable.next = self.io.entries[i].place.valid.val();
            self.gathered[i].d.next = self.gathered[i].q.val() >> 1;
            self.gathered[i].d[self.picked.q.len() - 1].next = self.io.entries[i].value.val()
                | ((self.io.entries[i].place.position.val() << self.m.val())
                    * self.io.entries[i].place.in_use.val());
            self.picked.d.next =
                self.picked.d.val() | (self.gathered[i].q.val() * self.complete.q[i].val().any());
        }
        self.writing.d.next = self.complete.q.val().any();
        self.word.step.next = self.writing.q.val();
        self.lists.write[0].next = self.writing.q.val().into();
        self.lists.write_address.next = self.word.index.val();
        self.lists.d.next = self.picked.q.val();

        self.lists.read_address.next = self.io.address.word.val();
        self.late_beat.d.next = self.io.address.beat.val();
        // The XOR clears the beat in each position that lies in this beat, which leaves a lane. The scatter drops the rest.
        for entry in 0..self.picked.q.len() {
            self.scatter.list[entry].next =
                self.lists.q[entry].val() ^ (self.late_beat.q.val() << self.beat_at.val());
        }
        self.io.errors.next = self.scatter.values.val();
    }
}
