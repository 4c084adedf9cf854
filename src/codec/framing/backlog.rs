//! Which frame leaves next, and how long it is.

use super::framer::FrameBeat;
use super::trim::{Descriptor, Trim};
use crate::codec::prelude::*;

/// Remembers each frame as it ends, without its parity if that is stripped, and offers it once it is released.
///
/// A misframed frame needs no release. Latency one cycle from a release to `next_frame`, and a
/// [`Fifo`]'s from the frame's end. A frame every cycle.
#[derive(LogicBlock, Documented)]
pub struct Backlog {
    pub framed: FrameBeat<In>,
    pub released: Flag<In>,
    pub next_frame: Stream<Descriptor, Out>,
    frames: Sub<Fifo<Descriptor>>,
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
        let queued = framed.cycle() + Fifo::<Descriptor>::LATENCY;
        assert!(queued <= released.cycle() + 1, "paths meet out of step: a release comes before its frame");
        Self {
            framed: framed.wire(),
            released: released.wire(),
            next_frame: frame.stream(),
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
        Descriptor::join(&self.trim.frame, &mut self.frames.d);

        self.releases.up.next = self.released.val();
        Stream::join(&mut self.frames.oldest, &mut self.next_frame);
        self.next_frame.valid.next =
            self.frames.oldest.valid.val() & (self.frames.oldest.misframed.val() | self.releases.any.val());
        self.frames.oldest.ready.next = self.next_frame.ready.val() & self.next_frame.valid.val();
        self.releases.down.next = self.frames.oldest.ready.val() & !self.frames.oldest.misframed.val();
    }
}
