//! The part of a core between its ports.

use crate::codec::framing::status::Status;
use crate::codec::prelude::*;

record! {
    /// A beat on its way to the output. `errors` is what has been added to its `symbols`.
    pub struct Outgoing {
        symbols: Bus,
        errors: Bus,
        keep: Bus,
        last: Flag,
        id: Bus,
        status: Status,
    }
}

impl Outgoing {
    /// That of a path that corrects nothing.
    pub fn new(frame: &FrameFormat) -> Self {
        let (symbols, status) = (frame.symbols(), Status::new(frame.depth(), MostChanges::default()));
        Self { symbols, errors: lanes(0, 0), keep: frame.flags(), last: flag(), id: frame.id(), status }
    }
}

/// The ports of a path. The `output`'s `ready` is also the `advance` of the core's [`Domain`].
#[derive(LogicBlock)]
pub struct PathPorts {
    pub s_axis: Stream<AxiInput, In>,
    pub generator: Bus<In>,
    pub parity: Wire<In>,
    pub bypass: Wire<In>,
    pub output: Stream<Outgoing, Out>,
    _latency: usize,
    _frame_slots: Option<usize>,
}

impl_ports!(PathPorts);

impl PathPorts {
    /// A path that has no generator and no bypass for an input.
    pub fn new(frame: &FrameFormat, s_axis: &AxiInput, output: &Outgoing, latency: usize) -> Self {
        Self {
            s_axis: s_axis.stream(),
            generator: lanes(0, 0).wire(),
            parity: frame.word.parity().wire(),
            bypass: number(0).wire(),
            output: output.stream(),
            _latency: latency,
            _frame_slots: None,
        }
    }

    /// For a path that takes input only while it holds fewer frames than that.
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
