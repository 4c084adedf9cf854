//! From a decoder's messages to transport packets.

use super::format::{ERROR_INDICATOR, FAILURES_TO_DOUBT, GROUP, GROUP_SYNC, SYNC};
use crate::codec::framing::status::MISFRAMED;
use crate::hdl::prelude::*;
use crate::link::scrambler::Scrambler;
use crate::link::stages::{AdditiveScrambler, BackPorts, Decoded};

/// Descrambles packets, restores their sync bytes, and sets the error indicator of those that are not good.
///
/// Only a corrected packet can vouch for the start of a group. A packet whose place in its group is in doubt is
/// misframed. Ports: [`BackPorts`]. No latency, a byte every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct PacketRestorer {
    io: BackPorts,
    failed: Flag<Local>,
    at_first: Register<ResetTo<1>>,
    at_second: Register<Strobe>,
    /// The next packet's, in its group.
    place: Reg,
    vouched: Register<Strobe>,
    failures: Counter,
    is_group_sync: Flag<Local>,
    starts_group: Flag<Local>,
    is_sure: Flag<Local>,
    scrambler: Sub<AdditiveScrambler>,
    sync: Const<Number>,
    group_sync: Const<Number>,
    error_indicator: Const<Number>,
    misframed: Const<Number>,
}

impl_stage!(PacketRestorer, BackPorts);

impl PacketRestorer {
    pub fn new(words: &Decoded) -> Self {
        Self {
            io: BackPorts::new(words, &lanes(0, 0), 0),
            place: number(index_bits(GROUP)).reset_to(0).register(),
            failures: Counter::new(FAILURES_TO_DOUBT),
            scrambler: AdditiveScrambler::new(Some(Scrambler::DVB), &words.symbols).into(),
            sync: usize::from(SYNC).into(),
            group_sync: usize::from(GROUP_SYNC).into(),
            error_indicator: usize::from(ERROR_INDICATOR).into(),
            misframed: MISFRAMED.into(),
            ..Self::default()
        }
    }
}

impl Logic for PacketRestorer {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.words, &mut self.io.messages);
        self.io.room.next = true;
        self.failed.next = self.io.words.payload.status.frame.val().get_bit(0);
        self.scrambler.d.next = self.io.words.payload.symbols.val();
        self.scrambler.step.next = self.io.words.valid.val() & self.io.messages.ready.val();

        self.is_group_sync.next = self.scrambler.d[0].val() == self.group_sync.val();
        self.starts_group.next = !self.place.q.val().any() | (self.is_group_sync.val() & !self.failed.val());
        if !self.at_first.q.val() {
            self.is_sure.next = self.vouched.q.val();
        } else if self.failed.val() {
            self.is_sure.next = self.vouched.q.val()
                & !self.failures.last.val()
                & (self.starts_group.val() | !self.is_group_sync.val());
        } else {
            self.is_sure.next = self.is_group_sync.val()
                | (self.vouched.q.val()
                    & (self.scrambler.d[0].val() == self.sync.val())
                    & !self.starts_group.val());
        }
        if !self.failed.val() & !self.is_sure.val() {
            self.io.messages.payload.status.frame.next = self.misframed.val();
            for word in 0..self.io.messages.payload.status.words.len() {
                self.io.messages.payload.status.words[word].next = self.misframed.val();
            }
        }

        self.failures.step.next = self.scrambler.step.val() & self.at_first.q.val();
        self.failures.clear.next = self.failures.step.val() & !self.failed.val();
        if self.failures.step.val() {
            self.vouched.d.next = self.is_sure.val();
            self.place.d.next = self.place.q.val() * !self.starts_group.val() + 1;
        }
        if self.scrambler.step.val() {
            self.at_first.d.next = self.io.words.payload.last.val();
            self.at_second.d.next = self.at_first.q.val();
        }

        self.scrambler.rewind.next = self.failures.step.val() & self.starts_group.val();
        self.io.messages.payload.symbols[0].next = self.scrambler.q[0].val()
            | (self.error_indicator.val()
                * (self.at_second.q.val() & (self.failed.val() | !self.vouched.q.val())));
        if self.at_first.q.val() {
            self.io.messages.payload.symbols[0].next = self.sync.val();
        }
    }
}
