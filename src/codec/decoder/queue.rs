//! Evens out words that end in bursts: interleaved ones, and short ones after long ones.

use super::records::{Sums, Syndromes};
use super::serial_store::SerialStore;
use crate::codec::beats::{WordCounter, WordFormat};
use crate::hdl::prelude::*;

type Ports = Pipe<Sums, Syndromes>;

pub fn is_needed(word: &WordFormat) -> bool {
    word.variable_length || word.turns > 1
}

/// The stage that hands words to a solver that takes one every `spacing` cycles. A word takes so many `rows`.
pub fn build(word: &WordFormat, spacing: usize, rows: usize, sums: &Sums, slots: usize) -> Slot<Ports> {
    if is_needed(word) {
        Slot::new(Queue::new(word, spacing, rows, sums, slots))
    } else {
        Slot::new(NoQueue { io: Pipe::new(sums, &sums.syndromes) }).inlined_if(true)
    }
}

/// Full words that come one after another are far enough apart as they are. No latency.
#[derive(LogicBlock, Documented)]
struct NoQueue {
    io: Ports,
}

impl_stage!(NoQueue, Ports);

impl Logic for NoQueue {
    #[hdl_gen]
    fn update(&mut self) {
        Syndromes::join(&self.io.input.syndromes, &mut self.io.output);
    }
}

/// Holds each word's syndromes until the solver and the search have time for it.
///
/// The sums are stored after every beat, so the last beat of each word leaves its result. A word is offered no
/// sooner after the previous one than the spacing, and than that word's own beats. Latency two cycles, and one for each
/// row, to a frame's first word.
#[derive(LogicBlock, Documented)]
struct Queue {
    io: Ports,
    words: Sub<Ram>,
    /// In the place of `words`, where a word takes several rows.
    serial: Sub<SerialStore>,
    fetched: Bus<Local>,
    slot: Counter,
    head: WordCounter,
    /// For each frame, the cycles to wait after offering one of its words.
    pauses: Sub<Fifo<Wire>>,
    pause: Delay<Wire>,
    idle: Delay<Flag>,
    offering: Delay<Flag>,
    least_pause: Const<Number>,
    turn_bits: Const<Number>,
    parity: Const<Number>,
}

impl_stage!(Queue, Ports);

impl Queue {
    fn new(word: &WordFormat, spacing: usize, rows: usize, sums: &Sums, slots: usize) -> Self {
        let Syndromes { values, erasures, .. } = &sums.syndromes;
        let row = fields(values.widths().chain(erasures.widths()));
        let (words, serial) =
            (Ram::new(&row, word.stored_words(slots), 0), SerialStore::new(&row, rows, slots));
        let fetching = if rows > 1 { serial.latency() } else { words.latency() };
        Self {
            io: Pipe::new(sums, &sums.syndromes.after(Fifo::<Wire>::LATENCY + fetching)),
            offering: strobe().delay(fetching),
            words: Sub::from(words).only_if(rows == 1),
            serial: Sub::from(serial).only_if(rows > 1),
            fetched: row.wire(),
            slot: Counter::new(slots),
            head: WordCounter::new(word, slots),
            pauses: Fifo::new(&word.beat_index(), slots).into(),
            pause: word.beat_index().delay(1),
            idle: flag().reset_to(1).delay(1),
            least_pause: (spacing - 1).into(),
            turn_bits: word.turn().bits().into(),
            parity: values.lanes().into(),
        }
    }
}

impl Logic for Queue {
    #[hdl_gen]
    fn update(&mut self) {
        self.words.write[0].next = self.io.input.beat_valid.val().into();
        self.words.write_address.next =
            (self.slot.value.val() << self.turn_bits.val()) | self.io.input.turn.val();
        self.words.d.next = self.io.input.syndromes.values.val()
            | (self.io.input.syndromes.erasures.val() << self.parity.val());
        self.slot.step.next = self.io.input.syndromes.valid.val();
        self.pauses.push.next = self.io.input.syndromes.valid.val();
        self.pauses.d.next = self.least_pause.val();
        if self.io.input.index.val() > self.least_pause.val() {
            self.pauses.d.next = self.io.input.index.val();
        }

        self.words.read.next = self.pauses.valid.val() & self.idle.q.val();
        self.pauses.pop.next = self.words.read.val() & self.head.last_turn.val();
        if self.idle.q.val() {
            self.pause.d.next = self.pauses.q.val();
            self.idle.d.next =
                !self.pauses.valid.val() | (self.least_pause.val() == 0) & (self.pause.d.val() == 0);
        } else {
            self.pause.d.next = self.pause.q.val() - 1;
            self.idle.d.next = self.pause.q.val() == 1;
        }
        self.head.step.next = self.words.read.val();
        self.words.read_address.next = self.head.index.val();
        self.offering.d.next = self.words.read.val();
        self.io.output.valid.next = self.offering.q.val();

        self.serial.push.next = self.io.input.syndromes.valid.val();
        self.serial.d.next = self.words.d.val();
        self.serial.pop.next = self.words.read.val();
        self.fetched.next = self.words.q.val() | self.serial.q.val();
        self.io.output.values.next = self.fetched.val();
        self.io.output.erasures.next = self.fetched.val() >> self.parity.val();
    }
}
