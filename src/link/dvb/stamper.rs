//! From transport packets to an encoder's messages.

use crate::hdl::prelude::*;
use crate::link::format::dvb::{GROUP, GROUP_SYNC, PACKET, SYNC};
use crate::link::format::Scrambler;
use crate::link::scrambler::AdditiveScrambler;

/// Scrambles packets, and writes each one's sync byte by its place in the group.
///
/// It passes a stream from `d` to `q`. A packet that ends early, at `last`, is filled up with zeros. No latency, a byte
/// every cycle.
#[derive(LogicBlock, Documented)]
pub struct PacketStamper {
    pub d: Bus<In>,
    pub last: Flag<In>,
    pub d_valid: Flag<In>,
    pub d_ready: Flag<Out>,
    pub q: Bus<Out>,
    pub q_valid: Flag<Out>,
    pub q_ready: Flag<In>,
    position: Counter,
    place: Counter,
    at_first: FlagReg,
    filling: FlagReg,
    scrambler: Sub<AdditiveScrambler>,
    sync: Const<Number>,
    group_sync: Const<Number>,
}

impl PacketStamper {
    pub fn new(byte: &Bus) -> Self {
        Self {
            d: byte.wire(),
            last: flag().wire(),
            d_valid: flag().wire(),
            d_ready: flag().wire(),
            q: byte.wire(),
            q_valid: flag().wire(),
            q_ready: flag().wire(),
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
        self.d_ready.next = self.q_ready.val() & !self.filling.q.val();
        self.q_valid.next = self.d_valid.val() | self.filling.q.val();
        self.position.step.next = self.q_valid.val() & self.q_ready.val();
        self.place.step.next = self.position.step.val() & self.position.last.val();
        if self.position.step.val() {
            self.at_first.d.next = self.position.last.val();
            self.filling.d.next = (self.filling.q.val() | self.last.val()) & !self.position.last.val();
        }

        self.scrambler.d.next = self.d.val() * !self.filling.q.val();
        self.scrambler.step.next = self.position.step.val();
        self.scrambler.rewind.next = self.at_first.q.val() & !self.place.value.val().any();
        self.q.next = self.scrambler.q.val();
        if self.scrambler.rewind.val() {
            self.q[0].next = self.group_sync.val();
        } else if self.at_first.q.val() {
            self.q[0].next = self.sync.val();
        }
    }
}
