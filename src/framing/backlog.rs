//! Which frame leaves next, and how long it is.

use super::framer::FrameBeat;
use crate::hdl::prelude::*;
use crate::stream::FrameFormat;

record! {
    /// A frame as it is to leave. `keep` is that of its last beat, where lengths vary.
    pub struct Frame {
        misframed: Flag,
        last_place: Wire,
        keep: Bus,
        id: Bus,
    }
}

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
    strips: Const<bool>,
    variable: Const<bool>,
    message_end: Const<Number>,
    /// The parity is this many whole beats and this many lanes.
    parity_beats: Const<Number>,
    parity_lanes: Const<Number>,
    other_lanes: Const<Number>,
    other_keep: Const<Lanes>,
}

impl Backlog {
    pub fn new(
        format: &FrameFormat,
        framed: &FrameBeat,
        released: &Flag,
        strips: bool,
        slots: usize,
    ) -> Self {
        let (code, variable, width) = (&format.word.code, format.word.variable_length, format.lanes());
        let (parity, keep) = (code.parity() * format.depth(), format.flags().only_if(variable));
        let frame = Frame { misframed: flag(), last_place: format.beat_index(), keep, id: format.id() };
        // The latency is the release's, so the frame must be in the queue by then.
        let queued = framed.cycle() + Fifo::<Frame>::LATENCY;
        assert!(queued <= released.cycle() + 1, "paths meet out of step: a release comes before its frame");
        let other_lanes = width - parity % width;
        Self {
            framed: framed.wire(),
            released: released.wire(),
            ready: flag().wire(),
            next_frame: frame.wire(),
            take: flag().wire(),
            frames: Fifo::new(&frame, slots).into(),
            releases: Tally::new(slots),
            strips: strips.into(),
            variable: variable.into(),
            message_end: ((code.k() * format.depth() - 1) / width).into(),
            parity_beats: (parity / width).into(),
            parity_lanes: (parity % width).into(),
            other_lanes: other_lanes.into(),
            other_keep: (0..other_lanes).map(|_| true).collect(),
        }
    }
}

impl Logic for Backlog {
    #[hdl_gen]
    fn update(&mut self) {
        self.frames.push.next = self.framed.beat.last.val();
        self.frames.d.misframed.next = self.framed.beat.misframed.val();
        self.frames.d.last_place.next = self.framed.place.val();
        self.frames.d.keep.next = self.framed.beat.keep.val();
        self.frames.d.id.next = self.framed.id.val();
        if self.strips.val() & !self.framed.beat.misframed.val() {
            if !self.variable.val() {
                self.frames.d.last_place.next = self.message_end.val();
            } else if self.framed.beat.keep[self.parity_lanes.index()].val().any() {
                self.frames.d.last_place.next = self.framed.place.val() - self.parity_beats.val();
                self.frames.d.keep.next = self.framed.beat.keep.val() >> self.parity_lanes.val();
            } else {
                self.frames.d.last_place.next = self.framed.place.val() - (self.parity_beats.val() + 1);
                self.frames.d.keep.next =
                    (self.framed.beat.keep.val() << self.other_lanes.val()) | self.other_keep.val();
            }
        }

        self.releases.up.next = self.released.val();
        self.ready.next = self.frames.valid.val() & (self.frames.q.misframed.val() | self.releases.any.val());
        Frame::join(&self.frames.q, &mut self.next_frame);
        self.frames.pop.next = self.take.val() & self.ready.val();
        self.releases.down.next = self.frames.pop.val() & !self.frames.q.misframed.val();
    }
}
