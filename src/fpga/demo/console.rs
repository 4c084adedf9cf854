//! The board's side of the [protocol](super::protocol).

use super::packer::{Feed, Packer};
use super::protocol::Identity;
use super::reply::{Decoded, Reply};
use super::transport::Transport;
use crate::hdl::prelude::*;

/// Serves the host's requests, one at a time, at the pace of the serial line.
///
/// It is `active` from a command to the end of its reply, or until a `timeout`; the self-test has to stand
/// still meanwhile. `progress` marks each value that moves. For a frame to decode it has the decoder to
/// itself, through `feed` and `decoded`, and asks to `flush` it before and after.
#[derive(LogicBlock, Default, Documented)]
pub struct Console {
    pub reset: Flag<In>,
    pub rx: Flag<In>,
    pub tx: Flag<Out>,
    pub timeout: Flag<In>,
    pub progress: Flag<Out>,
    pub active: Flag<Out>,
    pub flush: Flag<Out>,
    /// The counts in a status reply, which follow the board's identity.
    pub values: Bus<In>,
    /// The errors to put into each frame.
    pub errors: Wire<Out>,
    pub clear: Flag<Out>,
    pub feed: Feed<Out>,
    pub decoded: Decoded<In>,
    pub taken: Flag<Out>,
    opens: Flag<Local>,
    link: Transport,
    packer: Packer,
    reply: Reply,
    listening: FlagReg,
    replying: FlagReg,
    decoding: FlagReg,
    setting: FlagReg,
    cleared: FlagReg,
    error_count: Reg,
    first_error_count: Const<Number>,
}

impl Console {
    pub fn new(identity: &Identity, status_bits: usize, divisor: usize) -> Self {
        let (code, reply) = (&identity.code, Reply::new(identity, status_bits));
        let errors = number(bits_for(code.n() * identity.interleave));
        Self {
            values: reply.values.shape().wire(),
            errors: errors.wire(),
            feed: Feed::new(identity.lanes, code.m()).wire(),
            decoded: reply.decoded.shape().wire(),
            link: Transport::new(divisor),
            packer: Packer::new(identity.lanes, code.m()),
            reply,
            error_count: errors.register(),
            first_error_count: (code.t() * identity.interleave).into(),
            ..Self::default()
        }
    }
}

impl Logic for Console {
    #[hdl_gen]
    fn update(&mut self) {
        self.link.reset.next = self.reset.val();
        self.link.rx.next = self.rx.val();
        self.tx.next = self.link.tx.val();
        self.opens.next = self.link.control.valid.val() & self.link.control.is_command.val();

        self.active.next = self.listening.q.val() | self.replying.q.val();

        // The request.
        self.packer.reset.next = self.link.control.valid.val() | self.reset.val();
        self.packer.value.next = self.link.value.val();
        self.packer.heard.next = self.link.heard.val() & self.listening.q.val();
        self.packer.end.next =
            self.link.control.valid.val() & self.link.control.is_end.val() & self.listening.q.val();
        Feed::join(&self.packer.feed, &mut self.feed);
        self.errors.next = self.error_count.q.val();
        self.clear.next = self.cleared.q.val();
        self.cleared.d.next = self.reset.val() | (self.packer.end.val() & self.setting.q.val());
        if self.reset.val() {
            self.error_count.d.next = self.first_error_count.val();
        } else if self.cleared.d.val() {
            self.error_count.d.next = self.link.value.val();
        }

        self.reply.replying.next = self.replying.q.val();
        self.reply.decoding.next = self.decoding.q.val();
        self.reply.values.next = self.values.val();
        Decoded::join(&self.decoded, &mut self.reply.decoded);
        self.taken.next = self.reply.taken.val();
        self.reply.ready.next = self.link.ready.val();
        self.link.send.next = self.reply.send.val();
        self.link.reply.next = self.reply.value.val();
        self.link.close.next = self.reply.close.val();

        // Any control byte ends what went before it.
        if self.link.control.valid.val() {
            self.listening.d.next = self.opens.val();
            self.replying.d.next = self.packer.end.val();
        } else if self.link.close.val() | self.timeout.val() {
            self.listening.d.next = false;
            self.replying.d.next = false;
        }
        if self.opens.val() {
            self.decoding.d.next = self.link.control.is_decode.val();
            self.setting.d.next = self.link.control.is_set_errors.val();
        }
        if self.reset.val() {
            self.listening.d.next = false;
            self.replying.d.next = false;
        }
        self.progress.next = self.link.control.valid.val() | self.packer.heard.val() | self.link.send.val();
        self.flush.next = self.opens.val()
            | (self.active.val()
                & !(self.decoding.q.val() & (self.listening.d.val() | self.replying.d.val())));
    }
}
