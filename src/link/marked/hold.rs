//! Where a message waits until its frame has been judged.

use crate::hdl::prelude::*;
use crate::link::stages::Symbols;

/// The fewest free rows at which the ring still takes a beat, since `ready` is a cycle behind.
const SPARE: usize = 2;

/// Takes whole frames, and queues their messages. `keep` marks the lanes of `messages` that hold a symbol.
///
/// They are zero while it is not valid. Latency that of its [`Ring`], a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct MessageHold {
    pub frames: Stream<Symbols, In>,
    pub messages: Stream<Symbols, Out>,
    pub keep: Bus<Out>,
    ring: Sub<Ring<Bus>>,
    room: FlagReg,
    in_message: FlagReg,
    written: PeriodCounter,
    read: PeriodCounter,
    /// Lanes that hold a symbol in a message's last beat.
    last_lanes: Const<Number>,
}

impl MessageHold {
    /// For messages of `length` symbols.
    pub fn new(symbols: &Bus, length: usize, ram_registers: usize) -> Self {
        let beats = length.div_ceil(symbols.lanes());
        Self {
            frames: Symbols::new(symbols).stream(),
            messages: Symbols::new(symbols).stream(),
            keep: lanes(symbols.lanes(), 1).wire(),
            // The next message starts to come in before this one starts to leave.
            ring: Sub::inlined(Ring::new(symbols, beats + 2 * SPARE + 2, SPARE, ram_registers)),
            room: flag().reset_to(1).register(),
            in_message: flag().reset_to(1).register(),
            written: PeriodCounter::new(beats),
            read: PeriodCounter::new(beats),
            last_lanes: ((length - 1) % symbols.lanes() + 1).into(),
        }
    }

    pub fn latency(&self) -> usize {
        self.ring.latency()
    }
}

impl Logic for MessageHold {
    #[hdl_gen]
    fn update(&mut self) {
        self.frames.ready.next = self.room.q.val();
        self.ring.write.next = self.frames.valid.val() & self.room.q.val() & self.in_message.q.val();
        self.ring.d.next = self.frames.payload.symbols.val();
        self.written.step.next = self.ring.write.val();
        if self.frames.valid.val() & self.room.q.val() {
            self.in_message.d.next =
                self.frames.payload.last.val() | (self.in_message.q.val() & !self.written.last.val());
        }

        self.messages.valid.next = self.ring.oldest.valid.val();
        self.ring.oldest.ready.next = self.messages.ready.val();
        self.read.step.next = self.messages.valid.val() & self.messages.ready.val();
        self.room.d.next = !self.ring.full.val() & (self.room.q.val() | self.read.step.val());
        self.messages.payload.last.next = self.read.last.val();
        for lane in 0..self.keep.len() {
            self.keep[lane].next =
                (self.messages.valid.val() & (!self.read.last.val() | (self.last_lanes.val() > lane))).into();
            self.messages.payload.symbols[lane].next =
                self.ring.oldest.payload[lane].val() * self.keep[lane].val().any();
        }
    }
}
