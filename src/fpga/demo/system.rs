//! The decoder, shared between the self-test and the host.

use super::application::ApplicationPorts;
use super::comparator::{Comparator, Finding};
use super::console::Console;
use super::heartbeat::Heartbeat;
use super::packer::Feed;
use super::scoreboard::Scoreboard;
use super::stimulus::Stimulus;
use super::Setup;
use crate::codec::framing::status::{Status, FLAG_BITS};
use crate::hdl::prelude::*;
use crate::ip::cores::Ports;

/// The demo in its one clock domain: the serial lines `rx` and `tx`, and the lights.
///
/// The self-test runs at a beat a cycle. It stands still while the host is served, and then starts again.
#[derive(LogicBlock, Default, Documented)]
pub struct System {
    io: ApplicationPorts,
    stimulus: Sub<Stimulus>,
    decoder: Slot<Ports>,
    comparator: Sub<Comparator>,
    scoreboard: Sub<Scoreboard>,
    console: Sub<Console>,
    heartbeat: Heartbeat,
    paused: FlagReg,
    flushing: FlagReg,
    feed: Register<Feed>,
    ready: FlagReg,
    /// A kept symbol's bits of `tkeep`.
    kept: Const<Number>,
    has_word_status: Const<bool>,
}

impl_stage!(System, ApplicationPorts);

impl System {
    pub fn new(setup: &Setup) -> Self {
        let code = setup.decoder.code();
        let message = code.k() * setup.decoder.depth();
        let length =
            if setup.decoder.options().strip_parity { message } else { setup.decoder.input_length() };
        let status = Status::new(setup.decoder.depth(), setup.decoder.most_changes());
        let frame_bits = status.frame.bits();
        let word_bits = status.words.bits() / status.words.lanes();
        let width = setup.decoder.options().lanes;
        Self {
            stimulus: Stimulus::new(&setup.encoder).into(),
            decoder: setup.decoder.build(),
            comparator: Comparator::new(length, message, width, code.m(), frame_bits).into(),
            scoreboard: Scoreboard::new(frame_bits - FLAG_BITS).into(),
            console: Console::new(&setup.identity(), word_bits, setup.divisor).into(),
            heartbeat: Heartbeat::new(setup.heartbeat),
            feed: Feed::new(width, code.m()).register(),
            kept: ((1 << setup.decoder.ports().keep_bits()) - 1).into(),
            has_word_status: setup.decoder.options().interleave.is_some().into(),
            ..Self::default()
        }
    }
}

impl Logic for System {
    #[hdl_gen]
    fn update(&mut self) {
        self.paused.d.next = self.io.reset.val() | self.console.active.val();
        self.flushing.d.next = self.io.reset.val() | self.console.flush.val();

        self.stimulus.reset.next = self.paused.q.val();
        self.stimulus.errors.next = self.console.errors.val();
        if self.paused.q.val() {
            Feed::join(&self.console.feed, &mut self.feed.d);
        } else {
            Feed::join(&self.stimulus.feed, &mut self.feed.d);
        }
        self.feed.d.valid.next = self.feed.d.valid.val() & !self.flushing.q.val();
        self.ready.d.next = !self.console.active.val() | self.console.taken.val();

        self.decoder.rst.next = self.flushing.q.val();
        self.decoder.s_axis.tdata.next = self.feed.q.data.val();
        for i in 0..self.decoder.s_axis.tkeep.len() {
            self.decoder.s_axis.tkeep[i].next = self.kept.val() * self.feed.q.keep[i].val().any();
        }
        self.decoder.s_axis.tuser.next = self.feed.q.erased.val();
        self.decoder.s_axis.tid.next = 0.into();
        self.decoder.s_axis.valid.next = self.feed.q.valid.val();
        self.decoder.s_axis.tlast.next = self.feed.q.last.val();
        self.decoder.m_axis.ready.next = self.ready.q.val();
        self.decoder.counters_snapshot.next = 0.into();
        self.decoder.counters_clear.next = 0.into();

        self.comparator.reset.next = self.paused.q.val();
        self.comparator.expected.next = self.console.errors.val();
        self.comparator.data.next = self.decoder.m_axis.tdata.val();
        self.comparator.valid.next = self.decoder.m_axis.valid.val();
        self.comparator.last.next = self.decoder.m_axis.tlast.val();
        self.comparator.status.next = self.decoder.m_axis.tuser.val();

        self.scoreboard.clear.next = self.console.clear.val();
        self.scoreboard.errors.next = self.console.errors.val();
        self.scoreboard.running.next = !self.paused.q.val();
        self.scoreboard.stalled.next = self.heartbeat.timeout.val() & !self.paused.q.val();
        Finding::join(&self.comparator.finding, &mut self.scoreboard.finding);
        self.io.pass.next = self.scoreboard.pass.val();
        self.io.fail.next = self.scoreboard.fail.val();

        self.console.reset.next = self.io.reset.val();
        self.console.rx.next = self.io.rx.val();
        self.console.timeout.next = self.heartbeat.timeout.val();
        self.console.values.next = self.scoreboard.values.val();
        self.console.decoded.data.next = self.decoder.m_axis.tdata.val();
        self.console.decoded.valid.next = self.decoder.m_axis.valid.val();
        self.console.decoded.last.next = self.decoder.m_axis.tlast.val();
        if self.has_word_status.val() {
            self.console.decoded.status.next = self.decoder.m_axis.word_status.val();
        } else {
            self.console.decoded.status[0].next = self.decoder.m_axis.tuser.val();
        }
        self.io.tx.next = self.console.tx.val();

        self.heartbeat.reset.next = self.io.reset.val();
        self.heartbeat.progress.next = self.console.progress.val() | self.comparator.finding.done.val();
        self.io.alive.next = self.heartbeat.alive.val();
    }
}
