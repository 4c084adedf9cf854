//! A decoder with a link layer around it.

use super::ports::Ports;
use crate::codec::framing::counters::{Counters, Counts};
use crate::codec::framing::status::Status;
use crate::codec::prelude::*;
use crate::link::stages::{regroup, Decoded, ReceiverPorts, Symbols};

/// A receiver: line bits in, and corrected messages out on an AXI4-Stream.
///
/// Ports: [`Ports`]. Latency that of its stages, a beat of the line every cycle.
#[derive(LogicBlock, Documented)]
pub struct LinkReceiver {
    domain: Domain,
    io: Ports,
    line: Sub<Matrix>,
    stages: Slot<ReceiverPorts>,
    counters: Sub<Counters>,
    /// A symbol's bits of `tkeep`.
    kept: Const<Number>,
}

impl_stage!(LinkReceiver, Ports);

impl LinkReceiver {
    pub fn new(io: Ports, stages: Slot<ReceiverPorts>, most: MostChanges) -> Self {
        let (counts, words) = (io.counters.shape(), stages.messages.shape().status.words.lanes());
        let status = Status::new(words.max(1), most);
        Self {
            domain: Domain::default(),
            line: regroup(io.s_axis.tdata.shape(), stages.line.bits.shape()),
            stages,
            counters: Sub::from(Counters::new(&counts, &status, most)).only_if(counts.words.bits() > 0),
            kept: ((1 << io.keep_bits()) - 1).into(),
            io,
        }
    }
}

impl Logic for LinkReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.stages.reset.next = self.io.rst.val();
        self.line.x.next = self.io.s_axis.tdata.val();
        self.stages.line.bits.next = self.line.y.val();
        self.stages.line.valid.next = self.io.s_axis.valid.val();
        self.io.locked.next = self.stages.locked.val();
        self.io.inverted.next = self.stages.inverted.val();
        self.io.overflow.next = self.stages.overflow.val();
        self.io.inner_locked.next = self.stages.inner_locked.val();

        self.io.m_axis.valid.next = self.stages.messages.valid.val() & !self.io.rst.val();
        self.stages.messages.ready.next = self.io.m_axis.ready.val();
        self.io.m_axis.tdata.next = self.stages.messages.symbols.val();
        for lane in 0..self.io.m_axis.tkeep.len() {
            self.io.m_axis.tkeep[lane].next = self.kept.val() * self.stages.messages.keep[lane].val().any();
        }
        self.io.m_axis.tlast.next = self.stages.messages.last.val();
        self.io.m_axis.tuser.next = self.stages.messages.status.frame.val();
        self.io.m_axis.word_status.next = self.stages.messages.status.words.val();

        self.counters.reading.snapshot.next = self.io.counters_snapshot.val().any();
        self.counters.reading.clear.next = self.io.counters_clear.val().any();
        self.counters.frame.next =
            self.stages.messages.valid.val() & self.io.m_axis.ready.val() & self.io.m_axis.tlast.val();
        Status::join(&self.stages.messages.status, &mut self.counters.status);
        Counts::join(&self.counters.counts, &mut self.io.counters);
    }
}

/// A decoder as a stage of a link.
///
/// Ports: [`StreamPorts`]. Latency and rate: those of the decoder.
#[derive(LogicBlock, Documented)]
pub struct Decoding {
    io: StreamPorts<Symbols, Decoded>,
    decoder: Slot<Ports>,
    /// Without this, the decoder counts the beats of each frame.
    has_any_length: Const<bool>,
}

impl_stage!(Decoding, StreamPorts<Symbols, Decoded>);

impl Decoding {
    pub fn stage(decoder: Slot<Ports>, latency: usize) -> StreamStage<Symbols, Decoded> {
        let out = decoder.m_axis.shape();
        let status = Status { frame: out.tuser, words: out.word_status, bits: out.changed_bits };
        let words =
            Decoded { symbols: out.tdata, errors: out.error, keep: out.tkeep, last: out.tlast, status };
        let has_any_length = decoder.s_axis.tkeep.shape().bits() > 0;
        let beat =
            if has_any_length { Symbols::new(&words.symbols) } else { Symbols::unframed(&words.symbols) };
        let io = StreamPorts::new(&beat, &words, latency);
        Slot::new(Self { io, decoder, has_any_length: has_any_length.into() }).inlined_if(true)
    }
}

impl Logic for Decoding {
    #[hdl_gen]
    fn update(&mut self) {
        self.decoder.rst.next = self.io.reset.val();
        self.decoder.s_axis.tdata.next = self.io.input.symbols.val();
        self.decoder.s_axis.tlast.next = self.has_any_length.val() & self.io.input.last.val();
        for lane in 0..self.decoder.s_axis.tkeep.len() {
            self.decoder.s_axis.tkeep[lane].next = self.has_any_length.val().into();
        }
        self.decoder.s_axis.valid.next = self.io.input.valid.val();
        self.io.input.ready.next = self.decoder.s_axis.ready.val();
        self.io.output.symbols.next = self.decoder.m_axis.tdata.val();
        self.io.output.errors.next = self.decoder.m_axis.error.val();
        self.io.output.keep.next = self.decoder.m_axis.tkeep.val();
        self.io.output.last.next = self.decoder.m_axis.tlast.val();
        self.io.output.status.frame.next = self.decoder.m_axis.tuser.val();
        self.io.output.status.words.next = self.decoder.m_axis.word_status.val();
        self.io.output.status.bits.next = self.decoder.m_axis.changed_bits.val();
        self.io.output.valid.next = self.decoder.m_axis.valid.val();
        self.decoder.m_axis.ready.next = self.io.output.ready.val();
    }
}
