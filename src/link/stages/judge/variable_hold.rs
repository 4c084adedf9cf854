//! Where messages of any length wait until their frames have been judged.

use super::hold_ports::{HoldPorts, SPARE};
use crate::codec::framing::status::{Status, MISFRAMED};
use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::stages::Decoded;

/// More rows than come in between a frame's last beat and its first beat out.
const SLACK: usize = 16;

record! {
    /// What became of a word, whose last symbol has this `place`.
    struct Ruling {
        place: Wire,
        dropped: Flag,
        status: Status,
    }
}

/// Queues whole words of one lane, and their verdicts, since several short ones end while a long one leaves.
///
/// Only a word's end shows where its parity starts, so that is passed over on the way out. Ports: [`HoldPorts`]. A
/// message starts to leave three cycles after its word's last beat. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct VariableHold {
    io: HoldPorts,
    ring: Sub<Ring<Bus>>,
    rulings: Sub<Fifo<Ruling>>,
    room: Register<ResetTo<1>>,
    written: Reg,
    last_place: Delay<Wire>,
    last_status: Delay<Status>,
    read: Reg,
    in_message: Register<ResetTo<1>>,
    is_shown: Flag<Local>,
    step: Flag<Local>,
    parity: Const<Number>,
    misframed_status: Const<Number>,
}

impl_stage!(VariableHold, HoldPorts);

impl VariableHold {
    pub fn new(words: &Decoded, format: &LineFormat, ram_registers: usize) -> Self {
        let (longest, parity) = (format.frame_length(), format.code.parity());
        let (place, rows) = (number(index_bits(longest)), longest + SLACK);
        let ruling = Ruling { place: place.clone(), dropped: flag(), status: words.status.untimed() };
        Self {
            io: HoldPorts::new(words, longest + Fifo::<Ruling>::LATENCY),
            ring: Sub::inlined(Ring::new(&words.symbols, rows, SPARE, ram_registers)),
            rulings: Fifo::new(&ruling, (rows.next_power_of_two() + SLACK) / (parity + 1) + 1).into(),
            written: place.reset_to(0).register(),
            last_place: place.delay(1),
            last_status: ruling.status.delay(1),
            read: place.reset_to(0).register(),
            parity: parity.into(),
            misframed_status: MISFRAMED.into(),
            room: Register::default(),
            in_message: Register::default(),
            is_shown: flag().wire(),
            step: flag().wire(),
        }
    }
}

impl Logic for VariableHold {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.words.ready.next = self.room.q.val();
        self.ring.write.next = self.io.words.valid.val() & self.room.q.val();
        self.ring.d.next = self.io.words.payload.symbols.val();
        if self.ring.write.val() {
            self.written.d.next = (self.written.q.val() + 1) * !self.io.words.payload.last.val();
        }
        self.last_place.d.next = self.written.q.val();
        Status::join(&self.io.words.payload.status, &mut self.last_status.d);
        self.rulings.push.next = self.io.judged.val();
        self.rulings.d.place.next = self.last_place.q.val();
        self.rulings.d.dropped.next = self.io.dropped.val();
        Status::join(&self.last_status.q, &mut self.rulings.d.status);
        if self.io.misframed.val() {
            self.rulings.d.status.frame.next = self.misframed_status.val();
            for word in 0..self.last_status.q.words.len() {
                self.rulings.d.status.words[word].next = self.misframed_status.val();
            }
            self.rulings.d.status.bits.next = 0.into();
        }

        self.is_shown.next = self.in_message.q.val() & !self.rulings.oldest.payload.dropped.val();
        self.ring.oldest.ready.next =
            self.rulings.oldest.valid.val() & (self.io.messages.ready.val() | !self.is_shown.val());
        self.step.next = self.ring.oldest.valid.val() & self.ring.oldest.ready.val();
        self.room.d.next = !self.ring.full.val() & (self.room.q.val() | self.step.val());
        self.rulings.oldest.ready.next =
            self.step.val() & (self.read.q.val() == self.rulings.oldest.payload.place.val());
        self.io.messages.valid.next =
            self.ring.oldest.valid.val() & self.rulings.oldest.valid.val() & self.is_shown.val();
        self.io.messages.payload.last.next = self.rulings.oldest.valid.val()
            & (self.read.q.val() + self.parity.val() == self.rulings.oldest.payload.place.val());
        if self.step.val() {
            self.read.d.next = (self.read.q.val() + 1) * !self.rulings.oldest.ready.val();
            self.in_message.d.next = self.rulings.oldest.ready.val()
                | (self.in_message.q.val() & !self.io.messages.payload.last.val());
        }
        self.io.messages.payload.keep[0].next = self.io.messages.valid.val().into();
        self.io.messages.payload.symbols.next = self.ring.oldest.payload.val() * self.io.messages.valid.val();
        self.io.messages.payload.status.frame.next =
            self.rulings.oldest.payload.status.frame.val() * self.rulings.oldest.valid.val();
        self.io.messages.payload.status.words.next =
            self.rulings.oldest.payload.status.words.val() * self.rulings.oldest.valid.val();
        self.io.messages.payload.status.bits.next =
            self.rulings.oldest.payload.status.bits.val() * self.rulings.oldest.valid.val();
    }
}
