//! The part of a core between its ports.

use crate::codec::beats::{AxiInput, Envelope, FrameFormat, MostChanges};
use crate::codec::framing::status::Status;
use crate::hdl::prelude::*;

/// The ports of a path.
///
/// It accepts `s_axis` while it is `ready`. The other outputs are one beat, which moves on while `advancing` is set.
#[derive(LogicBlock)]
pub struct PathPorts {
    pub s_axis: AxiInput<In>,
    pub generator: Bus<In>,
    pub parity: Wire<In>,
    pub bypass: Wire<In>,
    pub ready: Flag<Out>,
    pub advancing: Flag<In>,
    pub envelope: Envelope<Out>,
    pub symbols: Bus<Out>,
    pub errors: Bus<Out>,
    pub status: Status<Out>,
    _latency: usize,
    _frame_slots: Option<usize>,
}

impl_ports!(PathPorts);

impl PathPorts {
    /// A path that changes nothing, and has no generator for an input.
    pub fn new(frame: &FrameFormat, s_axis: &AxiInput, latency: usize) -> Self {
        Self {
            s_axis: s_axis.wire(),
            generator: lanes(0, 0).wire(),
            parity: frame.word.parity().wire(),
            bypass: number(0).wire(),
            ready: flag().wire(),
            advancing: flag().wire(),
            envelope: Envelope::new(frame).wire(),
            symbols: frame.symbols().wire(),
            errors: lanes(0, 0).wire(),
            status: Status::new(frame.depth(), MostChanges::default()).wire(),
            _latency: latency,
            _frame_slots: None,
        }
    }

    /// For a path that is `ready` only while it holds fewer frames than that.
    pub fn with_frame_slots(self, slots: Option<usize>) -> Self {
        Self { _frame_slots: slots, ..self }
    }

    pub fn frame_slots(&self) -> Option<usize> {
        self._frame_slots
    }

    pub fn latency(&self) -> usize {
        self._latency
    }
}
