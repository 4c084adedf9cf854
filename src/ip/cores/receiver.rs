//! A decoder with a link layer around it.

use super::ports::{AxiOutput, Ports};
use crate::codec::framing::counters::Counts;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::dvb::{DvbFront, PacketRestorer};
use crate::link::format::{Framing, LineFormat};
use crate::link::{regroup, FrameQueue, FrontPorts, Ledger, MarkedFront, Slice, Trust};

/// The status of a frame that is out of step.
const MISFRAMED: usize = 0b11;

/// How much a receiver stores.
pub struct ReceiverSpec {
    /// The least that wait for the decoder.
    pub queued_beats: usize,
    pub ram_registers: usize,
    /// The most between the queue's input and the receiver's output.
    pub frames: usize,
}

/// A receiver: line bits in, and corrected messages out on an AXI4-Stream.
///
/// Ports: [`Ports`]. It takes a beat of the line every cycle.
#[derive(LogicBlock, Documented)]
pub struct LinkReceiver {
    domain: Domain,
    io: Ports,
    line: Sub<Matrix>,
    front: Slot<FrontPorts>,
    queue: Sub<FrameQueue>,
    decoder: Slot<Ports>,
    /// A link has one of these two.
    ledger: Vec<Sub<Ledger>>,
    restorer: Vec<Sub<PacketRestorer>>,
    misframed: Flag<Local>,
    misframed_status: Const<Number>,
}

impl_stage!(LinkReceiver, Ports);

impl LinkReceiver {
    pub fn new(io: Ports, format: &LineFormat, spec: &ReceiverSpec, decoder: Slot<Ports>) -> Self {
        let symbols = lanes(decoder.s_axis.tdata.len(), format.code.m());
        let (front, ledger, restorer) = match format.framing {
            Framing::Marked { marker, scrambler } => {
                let front = Slot::new(MarkedFront::new(format, marker, scrambler, &symbols));
                let ledger = Ledger::new(&Trust::shapes(), decoder.m_axis.tuser.shape(), spec.frames);
                (front.inlined_if(true), vec![ledger.into()], Vec::new())
            }
            Framing::Dvb => (
                Slot::new(DvbFront::new(format.line_bits)),
                Vec::new(),
                vec![PacketRestorer::new(&symbols).into()],
            ),
        };
        Self {
            domain: Domain::default(),
            line: regroup(io.s_axis.tdata.shape(), front.line.bits.shape()),
            io,
            queue: FrameQueue::new(&front.slice.shape(), spec.queued_beats, spec.ram_registers).into(),
            front,
            decoder,
            ledger,
            restorer,
            misframed: flag().wire(),
            misframed_status: MISFRAMED.into(),
        }
    }

    /// From the beat of the line that settles a frame, to that frame's first beat into the decoder.
    pub fn lead(&self) -> usize {
        self.front.slice.cycle() + self.queue.latency()
    }
}

impl Logic for LinkReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.line.x.next = self.io.s_axis.tdata.val();
        self.front.line.bits.next = self.line.y.val();
        self.front.line.valid.next = self.io.s_axis.tvalid.val();
        self.io.locked.next = self.front.locked.val();
        self.io.inverted.next = self.front.inverted.val();
        Slice::join(&self.front.slice, &mut self.queue.slice);
        self.io.overflow.next = self.queue.overflow.val();

        self.decoder.rst.next = self.io.rst.val();
        self.decoder.s_axis.tdata.next = self.queue.symbols.val();
        self.decoder.s_axis.tvalid.next = self.queue.valid.val();
        self.decoder.s_axis.tlast.next = false;
        self.queue.ready.next = self.decoder.s_axis_tready.val();
        self.decoder.counters_snapshot.next = self.io.counters_snapshot.val();
        self.decoder.counters_clear.next = self.io.counters_clear.val();
        Counts::join(&self.decoder.counters, &mut self.io.counters);

        AxiOutput::join(&self.decoder.m_axis, &mut self.io.m_axis);
        self.io.m_axis_tvalid.next = self.decoder.m_axis_tvalid.val();
        self.decoder.m_axis_tready.next = self.io.m_axis_tready.val();
        self.queue.room.next = true;
        for i in 0..self.ledger.len() {
            self.ledger[i].approved.next = self.front.slice.approved.val();
            Trust::join(&self.front.slice.trust, &mut self.ledger[i].trust);
            self.ledger[i].kept.next = self.queue.kept.val();
            self.queue.room.next = self.ledger[i].room.val();
            self.ledger[i].valid.next = self.decoder.m_axis_tvalid.val();
            self.ledger[i].status.next = self.decoder.m_axis.tuser.val();
            self.io.m_axis_tvalid.next =
                self.decoder.m_axis_tvalid.val() & self.ledger[i].open.val() & !self.ledger[i].dropped.val();
            self.decoder.m_axis_tready.next =
                self.ledger[i].open.val() & (self.ledger[i].dropped.val() | self.io.m_axis_tready.val());
            self.ledger[i].done.next = self.decoder.m_axis_tvalid.val()
                & self.decoder.m_axis_tready.val()
                & self.decoder.m_axis.tlast.val();
            self.misframed.next = self.ledger[i].misframed.val();
        }
        for i in 0..self.restorer.len() {
            self.restorer[i].d.next = self.decoder.m_axis.tdata.val();
            self.restorer[i].last.next = self.decoder.m_axis.tlast.val();
            self.restorer[i].failed.next = self.decoder.m_axis.tuser.val().get_bit(0);
            self.restorer[i].taken.next = self.decoder.m_axis_tvalid.val() & self.io.m_axis_tready.val();
            self.io.m_axis.tdata.next = self.restorer[i].q.val();
            self.misframed.next = self.restorer[i].misframed.val();
        }
        if self.misframed.val() {
            self.io.m_axis.tuser.next = self.misframed_status.val();
            for word in 0..self.io.m_axis.word_status.len() {
                self.io.m_axis.word_status[word].next = self.misframed_status.val();
            }
        }
    }
}
