//! What the board answers.

use super::protocol::{Identity, LIVE_VALUES, VALUE_BITS};
use super::readout::Readout;
use crate::hdl::prelude::*;

record! {
    /// A beat from the decoder, with each word's status.
    pub struct Decoded {
        valid: Flag,
        last: Flag,
        data: Bus,
        status: Bus,
    }
}

/// Goes through the values of a reply: the board's status, or if it is `decoding`, a frame and its verdict.
///
/// While `replying` is set and the link is `ready`, it asks to `send` each `value`, and then to `close`. `taken` moves
/// the decoder on. The link is slow, so all that a value changes has settled before the next is sent.
#[derive(LogicBlock, Default, Documented)]
pub struct Reply {
    pub replying: Flag<In>,
    pub decoding: Flag<In>,
    /// The counts in a status reply, which follow the board's identity.
    pub values: Bus<In>,
    pub decoded: Decoded<In>,
    pub taken: Flag<Out>,
    pub ready: Flag<In>,
    pub send: Flag<Out>,
    pub value: Wire<Out>,
    pub close: Flag<Out>,
    status: Readout,
    beat: Readout,
    verdict: Readout,
    /// The decoder's beats are out, and its verdict is next.
    at_verdict: FlagReg,
    /// All values are out, and the checksum is next.
    at_checksum: FlagReg,
    offered: FlagReg,
    took: FlagReg,
    identity: Const<Lanes>,
    identity_values: Const<Number>,
}

impl Reply {
    pub fn new(identity: &Identity, status_bits: usize) -> Self {
        let (m, identity_values) = (identity.code.m(), identity.to_values());
        let (data, status) = (lanes(identity.lanes, m), lanes(identity.interleave, status_bits));
        Self {
            values: lanes(LIVE_VALUES, VALUE_BITS).wire(),
            decoded: Decoded { valid: flag(), last: flag(), data, status }.wire(),
            value: number(VALUE_BITS).wire(),
            status: Readout::new(identity_values.len() + LIVE_VALUES, VALUE_BITS),
            beat: Readout::new(identity.lanes, m),
            verdict: Readout::new(identity.interleave, status_bits),
            identity_values: identity_values.len().into(),
            identity: identity_values.into_iter().collect(),
            ..Self::default()
        }
    }
}

impl Logic for Reply {
    #[hdl_gen]
    fn update(&mut self) {
        self.status.values.next = self.identity.val() | (self.values.val() << self.identity_values.val());
        self.beat.values.next = self.decoded.data.val();
        self.verdict.values.next = self.decoded.status.val();
        self.offered.d.next = self.replying.val() & (self.decoded.valid.val() | !self.decoding.val());
        self.send.next =
            self.ready.val() & self.offered.q.val() & self.replying.val() & !self.at_checksum.q.val();
        self.close.next = self.ready.val() & self.replying.val() & self.at_checksum.q.val();
        if !self.decoding.val() {
            self.value.next = self.status.value.val();
        } else if self.at_verdict.q.val() {
            self.value.next = self.verdict.value.val();
        } else {
            self.value.next = self.beat.value.val();
        }
        self.status.reset.next = !self.replying.val();
        self.status.step.next = self.send.val();
        self.beat.reset.next = !self.replying.val();
        self.beat.step.next = self.send.val();
        self.verdict.reset.next = !self.at_verdict.q.val();
        self.verdict.step.next = self.send.val();
        // The last beat is never taken, so that its verdict stays on the decoder's port.
        self.took.d.next = self.send.val() & self.beat.last.val() & !self.decoded.last.val();
        self.taken.next = self.took.q.val();
        if !self.replying.val() {
            self.at_verdict.d.next = false;
            self.at_checksum.d.next = false;
        } else if self.send.val() {
            self.at_verdict.d.next = self.at_verdict.q.val()
                | (self.decoding.val() & self.beat.last.val() & self.decoded.last.val());
            self.at_checksum.d.next = (self.at_verdict.q.val() & self.verdict.last.val())
                | (!self.decoding.val() & self.status.last.val());
        }
    }
}
