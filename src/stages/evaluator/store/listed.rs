//! Errors stored as lists.

use super::{Latency, StorePorts};
use crate::hdl::prelude::*;
use crate::stages::evaluator::count;
use crate::stages::evaluator::root_list::RootList;
use crate::stages::scatter::Scatter;
use crate::stages::word_counter::WordCounter;
use crate::stages::Design;

/// The memory, and two registers behind it.
const FETCH: usize = 3;
/// So many rows need no multiplexer behind a LUT RAM.
const LUT_RAM_ROWS: usize = 16;

/// Keeps a row for each word, with the position and value of each error, and spreads it over the lanes as
/// the word's beats leave. The memory stays narrow however wide the bus, and serves any number of units.
///
/// Ports: [`StorePorts`]. Latency [`ListStore::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct ListStore {
    io: StorePorts,
    clock: LocalClock,
    /// The latest entries of each unit, the newest on top.
    gathered: Vec<Regs>,
    complete: Delay<Lanes>,
    list: Regs,
    writing: Delay<bool>,
    word: WordCounter,
    lists: Sub<Ram>,
    fetched: Delay<Lanes>,
    fetched_round: Delay<Word>,
    /// With the round taken off each position, so that this beat's are lanes.
    relative: Delay<Lanes>,
    scatter: Sub<Scatter>,
    m: Const<Word>,
    round_at: Const<Word>,
}

impl_stage!(ListStore, StorePorts);

impl ListStore {
    pub fn latency(design: &Design) -> Latency {
        Latency { write: 2, read: FETCH + Scatter::latency(design.width(), design.capacity()) }
    }

    pub fn new(design: &Design, slots: usize) -> Self {
        let (m, width, units) = (design.code.m(), design.width(), count(design));
        let position_bits = RootList::position_bits(design);
        let list = lanes(design.capacity(), position_bits + m);
        let rows = design.stored_words(slots);
        let lists = Ram::new(&list, rows);
        Self {
            io: StorePorts::new(design, slots),
            clock: local_clock(),
            gathered: (0..units).map(|_| list.register()).collect(),
            complete: lanes(units, 1).delay(1),
            list: list.register(),
            writing: flag().delay(1),
            word: WordCounter::new(design, slots),
            lists: if rows > LUT_RAM_ROWS { lists.in_block_ram() } else { lists }.into(),
            fetched: list.delay(1),
            fetched_round: design.round().delay(FETCH - 1),
            relative: list.delay(1),
            scatter: Scatter::new(width, design.capacity(), position_bits, m).into(),
            m: m.into(),
            round_at: (m + index_bits(width)).into(),
        }
    }
}

impl Logic for ListStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, complete, list, writing, word, lists, fetched, fetched_round, relative, scatter);
        self.complete.reset.next = self.io.reset.val();
        self.complete.d.next = self.io.finishing.val();
        self.list.d.next = 0.into();
        for i in 0..self.gathered.len() {
            self.gathered[i].clock.next = self.clock.val();
            self.gathered[i].d.next = self.gathered[i].q.val() >> 1;
            self.gathered[i].d[self.list.q.len() - 1].next = self.io.values[i].val()
                | ((self.io.positions[i].val() << self.m.val()) * self.io.in_use[i].val().any());
            self.list.d.next =
                self.list.d.val() | (self.gathered[i].q.val() * self.complete.q[i].val().any());
        }
        self.writing.reset.next = self.io.reset.val();
        self.writing.d.next = self.complete.q.val().any();
        self.word.reset.next = self.io.reset.val();
        self.word.step.next = self.writing.q.val();
        self.lists.write[0].next = self.writing.q.val().into();
        self.lists.write_address.next = self.word.index.val();
        self.lists.d.next = self.list.q.val();

        self.lists.read.next = self.io.advance.val();
        self.lists.read_address.next = self.io.read_word.val();
        self.fetched.enable.next = self.io.advance.val();
        self.fetched.d.next = self.lists.q.val();
        self.fetched_round.enable.next = self.io.advance.val();
        self.fetched_round.d.next = self.io.read_round.val();
        self.relative.enable.next = self.io.advance.val();
        for entry in 0..self.list.q.len() {
            self.relative.d[entry].next =
                self.fetched.q[entry].val() ^ (self.fetched_round.q.val() << self.round_at.val());
        }
        self.scatter.enable.next = self.io.advance.val();
        self.scatter.list.next = self.relative.q.val();
        self.io.errors.next = self.scatter.values.val();
    }
}
