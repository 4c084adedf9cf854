//! From transport packets to an encoder's messages.

use super::format::{GROUP, GROUP_SYNC, PACKET, SYNC};
use crate::hdl::prelude::*;
use crate::link::scrambler::Scrambler;
use crate::link::stages::{AdditiveScrambler, Symbols};

/// Scrambles packets, and writes each one's sync byte by its place in the group.
///
/// A packet that ends early is filled up with zeros. Ports: [`StreamPorts`]. No latency, a byte every cycle.
#[derive(LogicBlock, Documented)]
pub struct PacketStamper {
    io: StreamPorts<Symbols>,
    position: Counter,
    place: Counter,
    at_first: FlagReg,
    filling: FlagReg,
    scrambler: Sub<AdditiveScrambler>,
    sync: Const<Number>,
    group_sync: Const<Number>,
}

impl_stage!(PacketStamper, StreamPorts<Symbols>);

impl PacketStamper {
    pub fn new(byte: &Bus) -> Self {
        Self {
            io: StreamPorts::new(&Symbols::new(byte), &Symbols::unframed(byte), 0),
            position: Counter::new(PACKET),
            place: Counter::new(GROUP),
            at_first: flag().reset_to(1).register(),
            filling: strobe().register(),
            scrambler: AdditiveScrambler::new(Some(Scrambler::DVB), byte).into(),
            sync: usize::from(SYNC).into(),
            group_sync: usize::from(GROUP_SYNC).into(),
        }
    }
}

impl Logic for PacketStamper {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.input.ready.next = self.io.output.ready.val() & !self.filling.q.val();
        self.io.output.valid.next = self.io.input.valid.val() | self.filling.q.val();
        self.position.step.next = self.io.output.valid.val() & self.io.output.ready.val();
        self.place.step.next = self.position.step.val() & self.position.last.val();
        if self.position.step.val() {
            self.at_first.d.next = self.position.last.val();
            self.filling.d.next =
                (self.filling.q.val() | self.io.input.payload.last.val()) & !self.position.last.val();
        }

        self.scrambler.d.next = self.io.input.payload.symbols.val() * !self.filling.q.val();
        self.scrambler.step.next = self.position.step.val();
        self.scrambler.rewind.next = self.at_first.q.val() & !self.place.value.val().any();
        self.io.output.payload.symbols.next = self.scrambler.q.val();
        if self.scrambler.rewind.val() {
            self.io.output.payload.symbols[0].next = self.group_sync.val();
        } else if self.at_first.q.val() {
            self.io.output.payload.symbols[0].next = self.sync.val();
        }
    }
}
