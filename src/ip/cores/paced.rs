//! Holds the input back to the rate for which a solver was folded.

use super::path::PathPorts;
use crate::codec::prelude::*;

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
        let io = PathPorts::new(frame, &inner.s_axis.shape(), &inner.output.shape(), inner.latency());
        Slot::new(Self { io, inner: inner.inlined_if(true), rest: Counter::new(pace), open: flag().wire() })
    }
}

impl Logic for Paced {
    #[hdl_gen]
    fn update(&mut self) {
        self.open.next = self.rest.value.val() == 0;
        Stream::join(&mut self.io.s_axis, &mut self.inner.s_axis);
        self.inner.s_axis.valid.next = self.io.s_axis.valid.val() & self.open.val();
        self.io.s_axis.ready.next = self.inner.s_axis.ready.val() & self.open.val();
        self.rest.step.next = !self.open.val() | (self.io.s_axis.valid.val() & self.inner.s_axis.ready.val());

        Stream::join(&mut self.inner.output, &mut self.io.output);
    }
}
