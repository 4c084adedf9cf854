//! The board's side of the [protocol](super::protocol).

use super::link::Link;
use super::packer::Packer;
use super::protocol::{Identity, LIVE_VALUES, VALUE_BITS};
use super::readout::Readout;
use crate::hdl::prelude::*;

/// Serves the host's requests, one at a time, at the pace of the serial line.
///
/// It is `active` from a command to the end of its reply, or until a `timeout`; the self-test has to stand
/// still meanwhile. `progress` marks each value that moves. For a frame to decode it has the decoder to
/// itself, through the `feed_` and `result_` ports, and asks to `flush` it before and after.
#[derive(LogicBlock, Documented)]
pub struct Console {
    pub reset: Flag<In>,
    pub rx: Flag<In>,
    pub tx: Flag<Out>,
    pub timeout: Flag<In>,
    pub progress: Flag<Out>,
    pub active: Flag<Out>,
    pub flush: Flag<Out>,
    /// The live part of a status.
    pub values: Bus<In>,
    /// The errors to put into each frame.
    pub errors: Wire<Out>,
    pub clear: Flag<Out>,
    pub feed_data: Bus<Out>,
    pub feed_erased: Bus<Out>,
    pub feed_keep: Bus<Out>,
    pub feed_valid: Flag<Out>,
    pub feed_last: Flag<Out>,
    pub result_data: Bus<In>,
    /// Each word's status.
    pub result_status: Bus<In>,
    pub result_valid: Flag<In>,
    pub result_last: Flag<In>,
    pub result_ready: Flag<Out>,
    opens: Flag<Local>,
    ends: Flag<Local>,
    link: Link,
    packer: Packer,
    status: Readout,
    beat: Readout,
    verdict: Readout,
    listening: FlagReg,
    replying: FlagReg,
    decoding: FlagReg,
    setting: FlagReg,
    /// The decoder's beats are out, and its verdict is next.
    at_verdict: FlagReg,
    /// All values are out, and the checksum is next.
    at_checksum: FlagReg,
    offered: FlagReg,
    taken: FlagReg,
    cleared: FlagReg,
    error_count: Reg,
    identity: Const<Lanes>,
    identity_values: Const<Number>,
    first_error_count: Const<Number>,
}

impl Console {
    pub fn new(identity: &Identity, status_bits: usize, divisor: usize) -> Self {
        let (code, identity_values) = (&identity.code, identity.to_values());
        let (beat, flags) = (lanes(identity.lanes, code.m()), lanes(identity.lanes, 1));
        let errors = number(bits_for(code.n() * identity.interleave));
        Self {
            reset: flag().wire(),
            rx: flag().wire(),
            tx: flag().wire(),
            timeout: flag().wire(),
            progress: flag().wire(),
            active: flag().wire(),
            flush: flag().wire(),
            values: lanes(LIVE_VALUES, VALUE_BITS).wire(),
            errors: errors.wire(),
            clear: flag().wire(),
            feed_data: beat.wire(),
            feed_erased: flags.wire(),
            feed_keep: flags.wire(),
            feed_valid: flag().wire(),
            feed_last: flag().wire(),
            result_data: beat.wire(),
            result_status: lanes(identity.interleave, status_bits).wire(),
            result_valid: flag().wire(),
            result_last: flag().wire(),
            result_ready: flag().wire(),
            opens: flag().wire(),
            ends: flag().wire(),
            link: Link::new(divisor),
            packer: Packer::new(identity.lanes, code.m()),
            status: Readout::new(identity_values.len() + LIVE_VALUES, VALUE_BITS),
            beat: Readout::new(identity.lanes, code.m()),
            verdict: Readout::new(identity.interleave, status_bits),
            listening: flag().register(),
            replying: flag().register(),
            decoding: flag().register(),
            setting: flag().register(),
            at_verdict: flag().register(),
            at_checksum: flag().register(),
            offered: flag().register(),
            taken: flag().register(),
            cleared: flag().register(),
            error_count: errors.register(),
            identity_values: identity_values.len().into(),
            identity: identity_values.into_iter().collect(),
            first_error_count: (code.t() * identity.interleave).into(),
        }
    }
}

impl Logic for Console {
    #[hdl_gen]
    fn update(&mut self) {
        self.link.reset.next = self.reset.val();
        self.link.rx.next = self.rx.val();
        self.tx.next = self.link.tx.val();
        self.opens.next = self.link.control.val() & self.link.is_command.val();
        self.ends.next = self.link.control.val() & self.link.is_end.val() & self.listening.q.val();
        self.active.next = self.listening.q.val() | self.replying.q.val();

        // The request.
        self.packer.reset.next = self.link.control.val() | self.reset.val();
        self.packer.value.next = self.link.value.val();
        self.packer.heard.next = self.link.heard.val() & self.listening.q.val();
        self.packer.end.next = self.ends.val();
        self.feed_data.next = self.packer.data.val();
        self.feed_erased.next = self.packer.erased.val();
        self.feed_keep.next = self.packer.keep.val();
        self.feed_valid.next = self.packer.valid.val();
        self.feed_last.next = self.ends.val();
        self.errors.next = self.error_count.q.val();
        self.clear.next = self.cleared.q.val();
        self.cleared.d.next = self.reset.val() | (self.ends.val() & self.setting.q.val());
        if self.reset.val() {
            self.error_count.d.next = self.first_error_count.val();
        } else if self.cleared.d.val() {
            self.error_count.d.next = self.link.value.val();
        }

        // The reply. The link is slow, so all that a value changes has settled before the next is sent.
        self.status.values.next = self.identity.val() | (self.values.val() << self.identity_values.val());
        self.beat.values.next = self.result_data.val();
        self.verdict.values.next = self.result_status.val();
        self.offered.d.next = self.replying.q.val() & (self.result_valid.val() | !self.decoding.q.val());
        self.link.send.next =
            self.link.ready.val() & self.offered.q.val() & self.replying.q.val() & !self.at_checksum.q.val();
        self.link.close.next = self.link.ready.val() & self.replying.q.val() & self.at_checksum.q.val();
        if !self.decoding.q.val() {
            self.link.reply.next = self.status.value.val();
        } else if self.at_verdict.q.val() {
            self.link.reply.next = self.verdict.value.val();
        } else {
            self.link.reply.next = self.beat.value.val();
        }
        self.status.reset.next = !self.replying.q.val();
        self.status.step.next = self.link.send.val();
        self.beat.reset.next = !self.replying.q.val();
        self.beat.step.next = self.link.send.val();
        self.verdict.reset.next = !self.at_verdict.q.val();
        self.verdict.step.next = self.link.send.val();
        // The last beat is never taken, so that its verdict stays on the decoder's port.
        self.taken.d.next = self.link.send.val() & self.beat.last.val() & !self.result_last.val();
        self.result_ready.next = self.taken.q.val();
        if !self.replying.q.val() {
            self.at_verdict.d.next = false;
            self.at_checksum.d.next = false;
        } else if self.link.send.val() {
            self.at_verdict.d.next = self.at_verdict.q.val()
                | (self.decoding.q.val() & self.beat.last.val() & self.result_last.val());
            self.at_checksum.d.next = (self.at_verdict.q.val() & self.verdict.last.val())
                | (!self.decoding.q.val() & self.status.last.val());
        }

        // Any control byte ends what went before it.
        if self.link.control.val() {
            self.listening.d.next = self.opens.val();
            self.replying.d.next = self.ends.val();
        } else if self.link.close.val() | self.timeout.val() {
            self.listening.d.next = false;
            self.replying.d.next = false;
        }
        if self.opens.val() {
            self.decoding.d.next = self.link.is_decode.val();
            self.setting.d.next = self.link.is_set_errors.val();
        }
        if self.reset.val() {
            self.listening.d.next = false;
            self.replying.d.next = false;
        }
        self.progress.next = self.link.control.val() | self.packer.heard.val() | self.link.send.val();
        self.flush.next = self.opens.val()
            | (self.active.val()
                & !(self.decoding.q.val() & (self.listening.d.val() | self.replying.d.val())));
    }
}
