//! Holds the input back to the rate for which a solver was folded.

use super::path::PathPorts;
use crate::codec::beats::{AxiInput, Envelope, FrameFormat};
use crate::codec::framing::status::Status;
use crate::hdl::prelude::*;

/// A path that rests after each beat that it accepts.
///
/// Ports: [`PathPorts`]. Latency that of the path inside, a beat every `pace` cycles.
#[derive(LogicBlock, Documented)]
pub struct Paced {
    io: PathPorts,
    inner: Slot<PathPorts>,
    /// Zero when the next beat may come.
    rest: Counter,
    open: Flag<Local>,
}

impl_stage!(Paced, PathPorts);

impl Paced {
    pub fn around(inner: Slot<PathPorts>, frame: &FrameFormat, pace: usize) -> Slot<PathPorts> {
        if pace == 1 {
            return inner;
        }
        let mut io = PathPorts::new(frame, &inner.s_axis.shape(), inner.latency());
        io.errors = inner.errors.shape().wire();
        io.status = inner.status.shape().wire();
        Slot::new(Self { io, inner: inner.inlined_if(true), rest: Counter::new(pace), open: flag().wire() })
    }
}

impl Logic for Paced {
    #[hdl_gen]
    fn update(&mut self) {
        self.open.next = self.rest.value.val() == 0;
        AxiInput::join(&self.io.s_axis, &mut self.inner.s_axis);
        self.inner.s_axis.tvalid.next = self.io.s_axis.tvalid.val() & self.open.val();
        self.io.ready.next = self.inner.ready.val() & self.open.val();
        self.rest.step.next = !self.open.val() | (self.io.s_axis.tvalid.val() & self.inner.ready.val());

        self.inner.advancing.next = self.io.advancing.val();
        Envelope::join(&self.inner.envelope, &mut self.io.envelope);
        self.io.symbols.next = self.inner.symbols.val();
        self.io.errors.next = self.inner.errors.val();
        Status::join(&self.inner.status, &mut self.io.status);
    }
}
