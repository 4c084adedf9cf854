//! Frames that pass uncorrected.

use super::path::PathPorts;
use crate::codec::beats::{AxiInput, FrameFormat};
use crate::codec::framing::status::Status;
use crate::hdl::prelude::*;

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
        let path = build(&flagged, &AxiInput { tid: flagged.id().beside(s_axis), ..s_axis.clone() });
        let mut io = PathPorts::new(frame, s_axis, path.latency()).with_frame_slots(path.frame_slots());
        io.bypass = number(1).wire();
        io.errors = path.errors.shape().wire();
        io.status = path.status.shape().wire();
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
        AxiInput::join(&self.io.s_axis, &mut self.path.s_axis);
        self.path.s_axis.tid[self.flag_lane.index()].next =
            self.io.s_axis.tid[self.flag_lane.index()].val() | (self.io.bypass.val() << self.flag_bit.val());
        self.path.parity.next = self.io.parity.val();
        self.path.advancing.next = self.io.advancing.val();
        self.io.ready.next = self.path.ready.val();

        self.bypassed.next =
            self.path.envelope.id[self.flag_lane.index()].val().get_bit(self.flag_bit.index());
        self.io.envelope.valid.next = self.path.envelope.valid.val();
        self.io.envelope.last.next = self.path.envelope.last.val();
        self.io.envelope.keep.next = self.path.envelope.keep.val();
        for lane in 0..self.io.envelope.id.len() {
            self.io.envelope.id[lane].next = self.path.envelope.id[lane].val() & self.id_masks[lane].val();
        }
        self.io.symbols.next = self.path.symbols.val() ^ (self.path.errors.val() * self.bypassed.val());
        self.io.errors.next = self.path.errors.val() * !self.bypassed.val();
        Status::join(&self.path.status, &mut self.io.status);
    }
}
