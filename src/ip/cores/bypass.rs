//! Frames that pass uncorrected.

use super::path::{Outgoing, PathPorts};
use crate::codec::prelude::*;

/// Takes the corrections back out of the frames that came with `bypass` set.
///
/// The flag travels through the inner path as one more bit of the sideband. Ports: [`PathPorts`]. Latency and rate:
/// the inner path's.
#[derive(LogicBlock, Documented)]
pub struct Bypass {
    io: PathPorts,
    path: Slot<PathPorts>,
    bypassed: Flag<Local>,
    flag_lane: Const<Number>,
    flag_bit: Const<Number>,
    id_masks: Const<Lanes>,
}

impl_stage!(Bypass, PathPorts);

impl Bypass {
    /// Around the path that `build` makes for a format and an input.
    pub fn slot(
        frame: &FrameFormat,
        s_axis: &AxiInput,
        build: impl FnOnce(&FrameFormat, &AxiInput) -> Slot<PathPorts>,
    ) -> Slot<PathPorts> {
        let flagged = FrameFormat { sideband: frame.sideband + 1, ..frame.clone() };
        let path = build(&flagged, &AxiInput { tid: flagged.id(), ..s_axis.clone() });
        let output = Outgoing { id: frame.id(), ..path.output.shape() };
        let mut io =
            PathPorts::new(frame, s_axis, &output, path.latency()).with_frame_slots(path.frame_slots());
        io.bypass = number(1).wire();
        Slot::new(Self {
            io,
            path: path.inlined_if(true),
            bypassed: flag().wire(),
            flag_lane: (frame.sideband / 32).into(),
            flag_bit: (frame.sideband % 32).into(),
            id_masks: frame.id().widths().map(|bits| u32::MAX >> (32 - bits)).collect(),
        })
    }
}

impl Logic for Bypass {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.s_axis, &mut self.path.s_axis);
        self.path.s_axis.tid[self.flag_lane.index()].next =
            self.io.s_axis.tid[self.flag_lane.index()].val() | (self.io.bypass.val() << self.flag_bit.val());
        self.path.parity.next = self.io.parity.val();

        self.bypassed.next = self.path.output.id[self.flag_lane.index()].val().get_bit(self.flag_bit.index());
        Stream::join(&mut self.path.output, &mut self.io.output);
        for lane in 0..self.io.output.id.len() {
            self.io.output.id[lane].next = self.path.output.id[lane].val() & self.id_masks[lane].val();
        }
        self.io.output.symbols.next =
            self.path.output.symbols.val() ^ (self.path.output.errors.val() * self.bypassed.val());
        self.io.output.errors.next = self.path.output.errors.val() * !self.bypassed.val();
    }
}
