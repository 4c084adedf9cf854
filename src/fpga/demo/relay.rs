//! The demo of a link: a serial port in the place of a demodulator.

use super::application::ApplicationPorts;
use super::heartbeat::Heartbeat;
use super::uart::{UartReceiver, UartSender};
use super::Setup;
use crate::hdl::prelude::*;
use crate::ip::cores::Ports;

/// Takes the bytes on `rx` as a receiver's line, and sends its messages on `tx`.
///
/// `pass` is the receiver's lock. `fail` is set while the last frame was not good, and after one was dropped.
#[derive(LogicBlock, Documented)]
pub struct Relay {
    io: ApplicationPorts,
    listener: Sub<UartReceiver>,
    receiver: Slot<Ports>,
    sender: Sub<UartSender>,
    heartbeat: Heartbeat,
    failed: FlagReg,
    shifts: Const<Lanes>,
    lane_mask: Const<Number>,
}

impl_stage!(Relay, ApplicationPorts);

impl Relay {
    pub fn new(setup: &Setup) -> Self {
        let beat = setup.decoder.ports().s_axis.tdata.shape().clone();
        // One soft value is the top of its byte, so that a signed byte is one too.
        let bits = beat.bits() / beat.lanes();
        let lowest = if beat.lanes() == 1 && bits > 1 { 8 - bits } else { 0 };
        Self {
            shifts: (0..beat.lanes()).map(|lane| (lowest + lane * bits) as u32).collect(),
            lane_mask: ((1 << bits) - 1).into(),
            io: Default::default(),
            listener: UartReceiver::new(setup.divisor).into(),
            receiver: setup.decoder.build(),
            sender: UartSender::new(setup.divisor).into(),
            heartbeat: Heartbeat::new(setup.heartbeat),
            failed: flag().register(),
        }
    }
}

impl Logic for Relay {
    #[hdl_gen]
    fn update(&mut self) {
        self.listener.reset.next = self.io.reset.val();
        self.listener.line.next = self.io.rx.val();
        self.receiver.rst.next = self.io.reset.val();
        for lane in 0..self.receiver.s_axis.tdata.len() {
            self.receiver.s_axis.tdata[lane].next =
                (self.listener.byte.val() >> self.shifts[lane].val()) & self.lane_mask.val();
        }
        self.receiver.s_axis.valid.next = self.listener.valid.val();
        self.receiver.counters_snapshot.next = 0.into();
        self.receiver.counters_clear.next = 0.into();
        self.receiver.m_axis.ready.next = self.sender.byte.ready.val();
        self.sender.reset.next = self.io.reset.val();
        self.sender.byte.payload.next = self.receiver.m_axis.tdata[0].val();
        self.sender.byte.valid.next = self.receiver.m_axis.valid.val();
        self.io.tx.next = self.sender.line.val();

        if self.io.reset.val() {
            self.failed.d.next = false;
        } else if self.receiver.overflow.val() {
            self.failed.d.next = true;
        } else if self.receiver.m_axis.valid.val() {
            self.failed.d.next = self.receiver.m_axis.tuser.val().get_bit(0);
        }
        self.io.pass.next = self.receiver.locked.val();
        self.io.fail.next = self.failed.q.val();
        self.heartbeat.reset.next = self.io.reset.val();
        self.heartbeat.progress.next = true;
        self.io.alive.next = self.heartbeat.alive.val();
    }
}
