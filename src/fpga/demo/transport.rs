//! Between the serial line's bytes and the protocol's values.

use super::protocol::{checksum_step, DECODE, END, HALF_BITS, SET_ERRORS, STATUS, VALUE_BITS};
use super::uart::{UartReceiver, UartSender};
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;

record! {
    /// A control byte, and which one it is.
    pub struct Control {
        valid: Flag,
        is_command: Flag,
        is_set_errors: Flag,
        is_decode: Flag,
        is_end: Flag,
    }
}

/// Reads requests from `rx`, writes replies to `tx`, and keeps the checksum of both.
///
/// `control` names a control byte, and `heard` marks a new `value`. Each lasts
/// one cycle. While `ready` is set, `send` sends `reply`, or `close` sends the checksum and the end mark.
/// `ready` then stays low for at least a byte's time. A control byte drops what is still to be sent.
#[derive(LogicBlock, Default, Documented)]
pub struct Transport {
    pub reset: Flag<In>,
    pub rx: Flag<In>,
    pub tx: Flag<Out>,
    pub control: Control<Out>,
    pub heard: Flag<Out>,
    pub value: Wire<Out>,
    pub ready: Flag<Out>,
    pub send: Flag<In>,
    pub reply: Wire<In>,
    pub close: Flag<In>,
    receiver: UartReceiver,
    sender: UartSender,
    /// Which of `codes` the receiver holds. Its byte settles a whole bit before it is valid.
    matches: Regs,
    incoming: Reg,
    half_heard: FlagReg,
    whole_heard: FlagReg,
    outgoing: Reg,
    /// A bit for each byte still to send: the high half, the low half and the end mark.
    unsent: Reg,
    passing: Reg,
    passed: FlagReg,
    checksum: Reg,
    summer: Sub<Matrix>,
    codes: Const<Lanes>,
    half: Const<Number>,
}

impl Transport {
    pub fn new(divisor: usize) -> Self {
        let value = number(VALUE_BITS);
        let codes = [STATUS, SET_ERRORS, DECODE, END];
        let step = |_, lane, bits| if lane == 0 { checksum_step(bits, 0) } else { checksum_step(0, bits) };
        Self {
            value: value.wire(),
            reply: value.wire(),
            receiver: UartReceiver::new(divisor),
            sender: UartSender::new(divisor),
            matches: lanes(codes.len(), 1).register(),
            incoming: value.register(),
            outgoing: value.register(),
            unsent: number(3).register(),
            passing: number(8).register(),
            checksum: value.register(),
            summer: Matrix::linear(&fields([VALUE_BITS]), &fields([VALUE_BITS, 8]), step).into(),
            codes: codes.into_iter().collect(),
            half: HALF_BITS.into(),
            ..Self::default()
        }
    }
}

impl Logic for Transport {
    #[hdl_gen]
    fn update(&mut self) {
        self.receiver.reset.next = self.reset.val();
        self.receiver.line.next = self.rx.val();
        for i in 0..self.matches.d.len() {
            self.matches.d[i].next = (self.receiver.byte.val() == self.codes[i].val()).into();
        }
        self.control.valid.next = self.receiver.valid.val() & self.receiver.byte.val().get_bit(7);
        self.control.is_set_errors.next = self.matches.q[1].val().any();
        self.control.is_decode.next = self.matches.q[2].val().any();
        self.control.is_command.next =
            self.matches.q[0].val().any() | self.control.is_set_errors.val() | self.control.is_decode.val();
        self.control.is_end.next = self.matches.q[3].val().any();
        self.heard.next = self.whole_heard.q.val();
        self.value.next = self.incoming.q.val();
        self.whole_heard.d.next = false;
        if self.control.valid.val() | self.reset.val() {
            self.half_heard.d.next = false;
        } else if self.receiver.valid.val() {
            self.incoming.d.next =
                (self.incoming.q.val() << self.half.val()) | (self.receiver.byte.val() & 0x7f);
            self.half_heard.d.next = !self.half_heard.q.val();
            self.whole_heard.d.next = self.half_heard.q.val();
        }

        self.sender.reset.next = self.reset.val();
        self.tx.next = self.sender.line.val();
        self.sender.byte.valid.next = self.unsent.q.val().any();
        self.sender.byte.payload.next = self.outgoing.q.val() >> self.half.val();
        if self.unsent.q.val() == 4 {
            self.sender.byte.payload.next = self.codes[3].val();
        }
        self.ready.next = !self.sender.byte.valid.val() & !self.passed.q.val();
        if self.control.valid.val() | self.reset.val() {
            self.unsent.d.next = 0.into();
        } else if self.sender.byte.valid.val() & self.sender.byte.ready.val() {
            self.outgoing.d.next = self.outgoing.q.val() << self.half.val();
            self.unsent.d.next = self.unsent.q.val() & (self.unsent.q.val() << 1);
        } else if self.send.val() {
            self.outgoing.d.next = self.reply.val();
            self.unsent.d.next = 3.into();
        } else if self.close.val() {
            self.outgoing.d.next = self.checksum.q.val();
            self.unsent.d.next = 7.into();
        }

        // Bytes in either direction pass through the checksum, which a command starts afresh.
        self.passed.d.next =
            self.receiver.valid.val() | (self.sender.byte.valid.val() & self.sender.byte.ready.val());
        self.passing.d.next = self.sender.byte.payload.val();
        if self.receiver.valid.val() {
            self.passing.d.next = self.receiver.byte.val();
        }
        self.summer.x[0].next = self.checksum.q.val();
        self.summer.x[1].next = self.passing.q.val();
        if self.control.valid.val() & self.control.is_command.val() {
            self.checksum.d.next = 0.into();
        } else if self.passed.q.val() {
            self.checksum.d.next = self.summer.y[0].val();
        }
    }
}
