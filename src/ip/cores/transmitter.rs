//! An encoder with a link layer around it.

use super::ports::Ports;
use crate::codec::beats::AxiInput;
use crate::hdl::prelude::*;
use crate::link::dvb::PacketStamper;
use crate::link::format::dvb::{BRANCHES, BRANCH_STEP};
use crate::link::format::{Framing, LineFormat};
use crate::link::{AdditiveScrambler, ConvolutionalInterleaver, Gearbox};

/// A transmitter: messages in on an AXI4-Stream, and line bits out on another.
///
/// Ports: [`Ports`]. A beat of the line every cycle.
#[derive(LogicBlock, Documented)]
pub struct LinkTransmitter {
    domain: Domain,
    io: Ports,
    /// Only DVB has a stamper and an interleaver.
    stamper: Vec<Sub<PacketStamper>>,
    encoder: Slot<Ports>,
    scrambler: Sub<AdditiveScrambler>,
    interleaver: Stalling<Vec<Sub<ConvolutionalInterleaver>>>,
    late_valid: Stalling<Delay<Flag>>,
    gearbox: Sub<Gearbox>,
    outlet: Sub<Skid<Bus>>,
}

impl_stage!(LinkTransmitter, Ports);

impl LinkTransmitter {
    pub fn new(io: Ports, format: &LineFormat, encoder: Slot<Ports>) -> Self {
        let symbols = lanes(encoder.s_axis.tdata.len(), format.code.m());
        let (marker, scrambler, is_dvb) = match format.framing {
            Framing::Marked { marker, scrambler } => (Some(marker), scrambler, false),
            Framing::Dvb => (None, None, true),
        };
        let interleaver = || ConvolutionalInterleaver::interleaver(&symbols, BRANCHES, BRANCH_STEP).into();
        let (late_valid, line) = (
            strobe().at(0).delay(ConvolutionalInterleaver::LATENCY * usize::from(is_dvb)),
            io.m_axis.tdata.shape(),
        );
        Self {
            domain: Domain::default(),
            stamper: Vec::from_iter(is_dvb.then(|| PacketStamper::new(&symbols).into())),
            encoder,
            scrambler: Sub::from(AdditiveScrambler::new(scrambler, &symbols)).inlined_if(scrambler.is_none()),
            interleaver: Stalling(Vec::from_iter(is_dvb.then(interleaver))),
            gearbox: Gearbox::new(format, marker, &symbols, line).into(),
            outlet: Skid::new(&line.at(late_valid.q.cycle() + 1)).into(),
            late_valid: Stalling(late_valid),
            io,
        }
    }

    /// From the encoder's first beat out to the line's.
    pub fn lag(&self) -> usize {
        self.outlet.q.cycle()
    }
}

impl Logic for LinkTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.domain.advance.next = self.gearbox.ready.val();

        self.encoder.rst.next = self.io.rst.val();
        AxiInput::join(&self.io.s_axis, &mut self.encoder.s_axis);
        self.io.s_axis_tready.next = self.encoder.s_axis_tready.val();
        for i in 0..self.stamper.len() {
            self.stamper[i].d.next = self.io.s_axis.tdata.val();
            self.stamper[i].last.next = self.io.s_axis.tlast.val();
            self.stamper[i].d_valid.next = self.io.s_axis.tvalid.val();
            self.io.s_axis_tready.next = self.stamper[i].d_ready.val();
            self.encoder.s_axis.tdata.next = self.stamper[i].q.val();
            self.encoder.s_axis.tlast.next = false;
            self.encoder.s_axis.tvalid.next = self.stamper[i].q_valid.val();
            self.stamper[i].q_ready.next = self.encoder.s_axis_tready.val();
        }

        self.encoder.m_axis_tready.next = self.gearbox.ready.val();
        self.scrambler.d.next = self.encoder.m_axis.tdata.val();
        self.scrambler.step.next = self.encoder.m_axis_tvalid.val() & self.gearbox.ready.val();
        self.scrambler.rewind.next = self.scrambler.step.val() & self.encoder.m_axis.tlast.val();
        for lane in 0..self.gearbox.symbols.len() {
            self.gearbox.symbols[lane].next =
                self.scrambler.q[lane].val() * self.encoder.m_axis.tkeep[lane].val().any();
        }
        for i in 0..self.interleaver.len() {
            self.interleaver[i].valid.next = self.encoder.m_axis_tvalid.val();
            self.interleaver[i].d.next = self.encoder.m_axis.tdata.val();
            self.gearbox.symbols.next = self.interleaver[i].q.val();
        }
        self.late_valid.d.next = self.encoder.m_axis_tvalid.val();
        self.gearbox.valid.next = self.late_valid.q.val();
        self.gearbox.last.next = self.encoder.m_axis.tlast.val();

        self.gearbox.advance.next = self.outlet.advance.val();
        self.outlet.d.next = self.gearbox.line.val();
        self.outlet.d_valid.next = self.gearbox.line_valid.val();
        self.outlet.ready.next = self.io.m_axis_tready.val();
        self.io.m_axis.tdata.next = self.outlet.q.val();
        self.io.m_axis_tvalid.next = self.outlet.valid.val() & !self.io.rst.val();
    }
}
