//! Evens out words that end in bursts: interleaved ones, and short ones after long ones.

use super::records::{Sums, Syndromes};
use super::syndrome_store::SyndromeStore;
use crate::codec::prelude::*;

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
/// A word is offered no sooner after the previous one than the spacing, and than that word's own beats. Latency two
/// cycles, and one for each row, to a frame's first word.
#[derive(LogicBlock, Documented)]
struct Queue {
    io: Ports,
    store: Slot<SyndromeStore>,
    /// For each frame, the cycles to wait after offering one of its words.
    pauses: Sub<Fifo<Wire>>,
    pause: Delay<Wire>,
    idle: Delay<Flag>,
    offering: Delay<Flag>,
    least_pause: Const<Number>,
    parity: Const<Number>,
}

impl_stage!(Queue, Ports);

impl Queue {
    fn new(word: &WordFormat, spacing: usize, rows: usize, sums: &Sums, slots: usize) -> Self {
        let Syndromes { values, erasures, .. } = &sums.syndromes;
        let row = fields(values.widths().chain(erasures.widths()));
        let store = SyndromeStore::slot(word, &row, rows, slots);
        Self {
            io: Pipe::new(sums, &sums.syndromes.after(Fifo::<Wire>::LATENCY + store.latency())),
            offering: strobe().delay(store.latency()),
            store,
            pauses: Fifo::new(&word.beat_index(), slots).into(),
            pause: word.beat_index().delay(1),
            idle: flag().reset_to(1).delay(1),
            least_pause: (spacing - 1).into(),
            parity: values.lanes().into(),
        }
    }
}

impl Logic for Queue {
    #[hdl_gen]
    fn update(&mut self) {
        self.store.write.next = self.io.input.beat_valid.val();
        self.store.turn.next = self.io.input.turn.val();
        self.store.d.next = self.io.input.syndromes.values.val()
            | (self.io.input.syndromes.erasures.val() << self.parity.val());
        self.store.push.next = self.io.input.syndromes.valid.val();
        self.pauses.push.next = self.io.input.syndromes.valid.val();
        self.pauses.d.next = self.least_pause.val();
        if self.io.input.index.val() > self.least_pause.val() {
            self.pauses.d.next = self.io.input.index.val();
        }

        self.store.pop.next = self.pauses.oldest.valid.val() & self.idle.q.val();
        self.pauses.oldest.ready.next = self.store.pop.val() & self.store.last_turn.val();
        if self.idle.q.val() {
            self.pause.d.next = self.pauses.oldest.payload.val();
            self.idle.d.next =
                !self.pauses.oldest.valid.val() | (self.least_pause.val() == 0) & (self.pause.d.val() == 0);
        } else {
            self.pause.d.next = self.pause.q.val() - 1;
            self.idle.d.next = self.pause.q.val() == 1;
        }
        self.offering.d.next = self.store.pop.val();
        self.io.output.valid.next = self.offering.q.val();
        self.io.output.values.next = self.store.q.val();
        self.io.output.erasures.next = self.store.q.val() >> self.parity.val();
    }
}
