//! Which frame leaves next, and how long it is.

use super::framer::FrameBeat;
use super::trim::{Frame, Trim};
use crate::codec::beats::FrameFormat;
use crate::hdl::prelude::*;

/// Remembers each frame as it ends, without its parity if that is stripped, and offers it once it is released.
///
/// A misframed frame needs no release. While `ready` is set, `next_frame` may leave, and `take` removes it. Latency
/// one cycle from a release, and a [`Fifo`]'s from the frame's end. A frame every cycle.
#[derive(LogicBlock, Documented)]
pub struct Backlog {
    pub framed: FrameBeat<In>,
    pub released: Flag<In>,
    pub ready: Flag<Out>,
    pub next_frame: Frame<Out>,
    pub take: Flag<In>,
    frames: Sub<Fifo<Frame>>,
    releases: Tally,
    trim: Sub<Trim>,
}

impl Backlog {
    pub fn new(
        format: &FrameFormat,
        framed: &FrameBeat,
        released: &Flag,
        strips: bool,
        slots: usize,
    ) -> Self {
        let trim = Trim::new(format, framed, strips);
        let frame = trim.frame.shape();
        // The latency is the release's, so the frame must be in the queue by then.
        let queued = framed.cycle() + Fifo::<Frame>::LATENCY;
        assert!(queued <= released.cycle() + 1, "paths meet out of step: a release comes before its frame");
        Self {
            framed: framed.wire(),
            released: released.wire(),
            ready: flag().wire(),
            next_frame: frame.wire(),
            take: flag().wire(),
            frames: Fifo::new(&frame, slots).into(),
            releases: Tally::new(slots),
            trim,
        }
    }
}

impl Logic for Backlog {
    #[hdl_gen]
    fn update(&mut self) {
        self.frames.push.next = self.framed.beat.last.val();
        FrameBeat::join(&self.framed, &mut self.trim.framed);
        Frame::join(&self.trim.frame, &mut self.frames.d);

        self.releases.up.next = self.released.val();
        self.ready.next = self.frames.valid.val() & (self.frames.q.misframed.val() | self.releases.any.val());
        Frame::join(&self.frames.q, &mut self.next_frame);
        self.frames.pop.next = self.take.val() & self.ready.val();
        self.releases.down.next = self.frames.pop.val() & !self.frames.q.misframed.val();
    }
}
