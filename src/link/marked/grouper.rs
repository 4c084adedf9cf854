//! Several frames behind one marker.

use crate::hdl::prelude::*;
use crate::link::stages::Symbols;

/// Joins frames into groups: only a group's last beat keeps its `last`.
///
/// Ports: [`StreamPorts`]. No latency, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct FrameGrouper {
    io: StreamPorts<Symbols>,
    frames: PeriodCounter,
}

impl_stage!(FrameGrouper, StreamPorts<Symbols>);

impl FrameGrouper {
    pub fn stage(beat: &Symbols, frames: usize) -> StreamStage<Symbols> {
        Slot::new(Self { io: StreamPorts::new(beat, beat, 0), frames: PeriodCounter::new(frames) })
    }
}

impl Logic for FrameGrouper {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.input, &mut self.io.output);
        self.frames.step.next =
            self.io.input.valid.val() & self.io.output.ready.val() & self.io.input.payload.last.val();
        self.io.output.payload.last.next = self.io.input.payload.last.val() & self.frames.last.val();
    }
}
