//! An encoder with a link layer around it.

use super::ports::Ports;
use crate::hdl::prelude::*;
use crate::link::stages::Symbols;

/// A transmitter: messages in on an AXI4-Stream, and line bits out on another.
///
/// Ports: [`Ports`]. Latency one cycle more than its stages', a beat of the line every cycle.
#[derive(LogicBlock, Documented)]
pub struct LinkTransmitter {
    domain: Domain,
    io: Ports,
    stages: StreamStage<Symbols>,
    /// The bits of a lane of `tdata` that hold its symbol.
    symbol_mask: Const<Number>,
    has_keep: Const<bool>,
}

impl_stage!(LinkTransmitter, Ports);

impl LinkTransmitter {
    pub fn new(io: Ports, stages: StreamStage<Symbols>) -> Self {
        let symbols = stages.input.shape().symbols;
        Self {
            domain: Domain::default(),
            has_keep: (io.s_axis.tkeep.shape().bits() > 0).into(),
            io,
            stages: stages.then(Skid::stage),
            symbol_mask: ((1 << (symbols.bits() / symbols.lanes())) - 1).into(),
        }
    }

    pub fn latency(&self) -> usize {
        self.stages.latency()
    }
}

impl Logic for LinkTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.stages.reset.next = self.io.rst.val();
        for lane in 0..self.io.s_axis.tdata.len() {
            self.stages.input.symbols[lane].next = self.io.s_axis.tdata[lane].val() & self.symbol_mask.val();
        }
        // A link with `tkeep` has one lane, and an empty last beat stands for a zero.
        if self.has_keep.val() & self.io.s_axis.tlast.val() & !self.io.s_axis.tkeep.val().any() {
            self.stages.input.symbols.next = 0.into();
        }
        self.stages.input.last.next = self.io.s_axis.tlast.val();
        self.stages.input.valid.next = self.io.s_axis.valid.val();
        self.io.s_axis.ready.next = self.stages.input.ready.val();

        self.io.m_axis.tdata.next = self.stages.output.symbols.val();
        self.stages.output.ready.next = self.io.m_axis.ready.val();
        self.io.m_axis.valid.next = self.stages.output.valid.val() & !self.io.rst.val();
    }
}

/// An encoder as a stage of a link.
///
/// Ports: [`StreamPorts`]. Latency and rate: those of the encoder.
#[derive(LogicBlock, Documented)]
pub struct Encoding {
    io: StreamPorts<Symbols>,
    encoder: Slot<Ports>,
    has_keep: Const<bool>,
}

impl_stage!(Encoding, StreamPorts<Symbols>);

impl Encoding {
    pub fn stage(encoder: Slot<Ports>, latency: usize) -> StreamStage<Symbols> {
        let beat = Symbols::new(encoder.m_axis.tdata.shape());
        let has_keep = (encoder.s_axis.tkeep.shape().bits() > 0).into();
        Slot::new(Self { io: StreamPorts::new(&beat, &beat, latency), encoder, has_keep }).inlined_if(true)
    }
}

impl Logic for Encoding {
    #[hdl_gen]
    fn update(&mut self) {
        self.encoder.rst.next = self.io.reset.val();
        self.encoder.s_axis.tdata.next = self.io.input.symbols.val();
        self.encoder.s_axis.tlast.next = self.io.input.last.val();
        for lane in 0..self.encoder.s_axis.tkeep.len() {
            self.encoder.s_axis.tkeep[lane].next = self.has_keep.val().into();
        }
        self.encoder.s_axis.valid.next = self.io.input.valid.val();
        self.io.input.ready.next = self.encoder.s_axis.ready.val();
        self.io.output.symbols.next = self.encoder.m_axis.tdata.val();
        self.io.output.last.next = self.encoder.m_axis.tlast.val();
        self.io.output.valid.next = self.encoder.m_axis.valid.val();
        self.encoder.m_axis.ready.next = self.io.output.ready.val();
    }
}
