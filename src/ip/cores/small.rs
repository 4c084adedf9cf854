//! The path of the small decoder.

use super::path::{Outgoing, PathPorts};
use crate::codec::decoder::small::{Arrival, Inlet, Moves, Outlet, Place, Processor, Program};
use crate::codec::framing::status::{Status, StatusEncoder, Verdicts};
use crate::codec::prelude::*;

/// From a frame's last beat to the outlet's wait, and from there to the first beat out.
const HANDLING: usize = 3;

#[derive(Clone, Debug)]
pub struct SmallSpec {
    /// With one lane.
    pub frame: FrameFormat,
    pub program: Program,
    pub most: MostChanges,
    /// Symbols at the end of each word that do not leave.
    pub stripped: usize,
}

impl SmallSpec {
    /// From one full frame to the next: it is decoded, and then played back.
    pub fn cycles_per_frame(&self) -> usize {
        self.wait() + HANDLING + self.frame.beats() - self.stripped * self.frame.depth()
    }

    fn encoder(&self) -> Sub<StatusEncoder> {
        StatusEncoder::new(&Verdicts::new(self.frame.depth(), self.most).at(0), self.most)
    }

    /// Until the status of any frame is there.
    fn wait(&self) -> usize {
        Processor::latency(&self.frame, &self.program) + self.encoder().status.cycle()
    }
}

/// The path of a decoder with one multiplier. One frame comes in while the one before is decoded and leaves.
///
/// Ports: [`PathPorts`], with the latency from a frame's last beat to its first. A frame every
/// [`SmallSpec::cycles_per_frame`].
#[derive(LogicBlock, Documented)]
pub struct Small {
    io: PathPorts,
    inlet: Sub<Inlet>,
    processor: Sub<Processor>,
    outlet: Sub<Outlet>,
    encoder: Sub<StatusEncoder>,
}

impl_stage!(Small, PathPorts);

impl Small {
    pub fn new(spec: &SmallSpec, s_axis: &AxiInput) -> Self {
        let (frame, encoder) = (&spec.frame, spec.encoder());
        let output =
            Outgoing { errors: frame.symbols(), status: encoder.status.shape(), ..Outgoing::new(frame) };
        Self {
            io: PathPorts::new(frame, s_axis, &output, spec.wait() + HANDLING),
            inlet: Inlet::new(frame, s_axis).into(),
            processor: Processor::new(frame, &spec.program, spec.most).into(),
            outlet: Outlet::new(frame, spec.wait(), spec.stripped).into(),
            encoder,
        }
    }
}

impl Logic for Small {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.s_axis, &mut self.inlet.s_axis);
        self.inlet.busy.next = self.outlet.busy.val();
        self.inlet.read.next = self.outlet.decoding.val() | self.io.output.ready.val();
        Place::join(&self.outlet.place, &mut self.inlet.place);

        self.processor.start.next = self.inlet.handed.val() & !self.inlet.frame.misframed.val();
        Place::join(&self.outlet.place, &mut self.processor.place);
        self.processor.last_symbol.next = self.outlet.last_symbol.val();
        self.processor.last_word.next = self.outlet.last_word.val();
        self.processor.received.next = self.inlet.stored.symbol.val();
        self.processor.erased.next = self.inlet.stored.erased[0].val().any();

        self.outlet.handed.next = self.inlet.handed.val();
        Arrival::join(&self.inlet.frame, &mut self.outlet.arrival);
        Moves::join(&self.processor.moves, &mut self.outlet.moves);
        self.outlet.failed.next = self.processor.verdicts.failed.val();
        self.outlet.advancing.next = self.io.output.ready.val();

        Verdicts::join(&self.processor.verdicts, &mut self.encoder.verdicts);
        self.encoder.misframed.next = self.outlet.misframed.val();
        self.encoder.shown.next = true;
        Status::join(&self.encoder.status, &mut self.io.output.status);
        self.io.output.valid.next = self.outlet.envelope.valid.val();
        self.io.output.last.next = self.outlet.envelope.last.val();
        self.io.output.keep.next = self.outlet.envelope.keep.val();
        self.io.output.id.next = self.outlet.envelope.id.val();
        self.io.output.errors[0].next = self.processor.error[0].val() * self.outlet.apply.val();
        self.io.output.symbols.next = self.inlet.stored.symbol.val() ^ self.io.output.errors.val();
    }
}
