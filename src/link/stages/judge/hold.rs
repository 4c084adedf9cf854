//! Where a message of one length waits until its frame has been judged.

use super::hold_ports::{HoldPorts, SPARE};
use crate::codec::framing::status::{Status, MISFRAMED};
use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::stages::Decoded;

/// Queues the messages of whole frames, and keeps one verdict.
///
/// Ports: `HoldPorts`. A message starts to leave in the cycle after its verdict. A beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct MessageHold {
    io: HoldPorts,
    ring: Sub<Ring<Bus>>,
    room: Register<ResetTo<1>>,
    in_message: Register<ResetTo<1>>,
    written: PeriodCounter,
    read: PeriodCounter,
    /// A frame has ended, and its message has not left.
    waiting: Register<Strobe>,
    status: Delay<Status>,
    /// The verdict. If it is neither to be passed nor to be dropped, there is none yet.
    passed: Register<Strobe>,
    dropped: Register<Strobe>,
    misframed: Register<Strobe>,
    taken: Flag<Local>,
    misframed_status: Const<Number>,
    /// Lanes that hold a symbol in a message's last beat.
    last_lanes: Const<Number>,
}

impl_stage!(MessageHold, HoldPorts);

impl MessageHold {
    /// Cycles between two messages in which none leaves, if the verdict has no lag.
    const REST: usize = 2;

    /// Whether messages leave as fast as the line brings them, if each verdict comes `lag` cycles late.
    pub fn keeps_up(format: &LineFormat, lanes: usize, lag: usize) -> bool {
        let cycles = format.message_length().div_ceil(lanes) + Self::REST + lag;
        cycles * format.group() * format.line_bits <= format.period()
    }

    pub fn new(words: &Decoded, format: &LineFormat, ram_registers: usize, lag: usize) -> Self {
        let (lanes, length) = (words.symbols.lanes(), format.message_length());
        let beats = length.div_ceil(lanes);
        // The next message starts to come in before this one starts to leave.
        let ring = Ring::new(&words.symbols, beats + 2 * SPARE + Self::REST + lag, SPARE, ram_registers);
        Self {
            io: HoldPorts::new(
                words,
                ring.latency().max(format.frame_length().div_ceil(lanes) - 1 + Self::REST + lag),
            ),
            ring: Sub::inlined(ring),
            written: PeriodCounter::new(beats),
            read: PeriodCounter::new(beats),
            status: words.status.cleared_by_reset().delay(1),
            misframed_status: MISFRAMED.into(),
            last_lanes: ((length - 1) % lanes + 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for MessageHold {
    #[hdl_gen]
    fn update(&mut self) {
        // There is room for one verdict, so a frame cannot end before the last message has left.
        self.io.words.ready.next =
            self.room.q.val() & !(self.io.words.payload.last.val() & self.waiting.q.val());
        self.taken.next = self.io.words.valid.val() & self.io.words.ready.val();
        self.ring.write.next = self.taken.val() & self.in_message.q.val();
        self.ring.d.next = self.io.words.payload.symbols.val();
        self.written.step.next = self.ring.write.val();
        if self.taken.val() {
            self.in_message.d.next =
                self.io.words.payload.last.val() | (self.in_message.q.val() & !self.written.last.val());
            self.waiting.d.next = self.waiting.q.val() | self.io.words.payload.last.val();
        }
        self.status.enable.next = !self.waiting.q.val();
        Status::join(&self.io.words.payload.status, &mut self.status.d);
        if self.io.judged.val() {
            self.misframed.d.next = self.io.misframed.val();
            self.dropped.d.next = self.io.dropped.val();
            self.passed.d.next = !self.io.dropped.val();
        }

        self.io.messages.valid.next = self.ring.oldest.valid.val() & self.passed.q.val();
        self.ring.oldest.ready.next =
            self.dropped.q.val() | (self.passed.q.val() & self.io.messages.ready.val());
        self.read.step.next = self.ring.oldest.valid.val() & self.ring.oldest.ready.val();
        self.room.d.next = !self.ring.full.val() & (self.room.q.val() | self.read.step.val());
        if self.read.step.val() & self.read.last.val() {
            self.waiting.d.next = false;
            self.passed.d.next = false;
            self.dropped.d.next = false;
        }
        self.io.messages.payload.last.next = self.read.last.val();
        for lane in 0..self.ring.d.len() {
            self.io.messages.payload.keep[lane].next = (self.ring.oldest.valid.val()
                & (!self.read.last.val() | (self.last_lanes.val() > lane)))
                .into();
            self.io.messages.payload.symbols[lane].next =
                self.ring.oldest.payload[lane].val() * self.io.messages.payload.keep[lane].val().any();
        }
        // The status is replaced on its way out, since the verdict comes too late in its cycle to clear it.
        Status::join(&self.status.q, &mut self.io.messages.payload.status);
        if self.misframed.q.val() {
            self.io.messages.payload.status.bits.next = 0.into();
            self.io.messages.payload.status.frame.next = self.misframed_status.val();
            for word in 0..self.status.q.words.len() {
                self.io.messages.payload.status.words[word].next = self.misframed_status.val();
            }
        }
    }
}
