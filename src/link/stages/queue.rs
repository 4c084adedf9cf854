//! Where frames wait between a line that cannot stall and a decoder that can.

use super::records::{Slice, Symbols};
use crate::hdl::prelude::*;

/// A queue that lets out only whole, approved frames.
///
/// A frame that is not approved is overwritten by the next. An approved one is `kept` if it fitted and there is `room`
/// for it further on. Otherwise `overflow` pulses, as it does for each frame until one with an `entry`. Latency
/// [`FrameQueue::latency`], a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct FrameQueue {
    pub slice: Slice<In>,
    pub room: Flag<In>,
    pub kept: Flag<Out>,
    pub overflow: Flag<Out>,
    pub frames: Stream<Symbols, Out>,
    ring: Sub<Ring<Symbols>>,
    /// These three are about the frame that is coming in. It is damaged once a beat finds the ring full.
    whole: Register<Strobe>,
    approved: Register<Strobe>,
    damaged: Register<Strobe>,
    /// Whether the last approved frame was dropped.
    broken: Register<Strobe>,
    dropped: Delay<Strobe>,
    keeps_last: Const<bool>,
}

impl FrameQueue {
    /// A queue of at least so many `rows`, of which one stays empty. It keeps `last` if the `beat` has that.
    pub fn new(slice: &Slice, beat: &Symbols, rows: usize, ram_registers: usize) -> Self {
        Self {
            slice: slice.wire(),
            frames: beat.stream(),
            ring: Sub::inlined(Ring::new(beat, rows, 1, ram_registers)),
            keeps_last: (beat.last.bits() > 0).into(),
            ..Self::default()
        }
    }

    /// From a frame's last beat or its approval, whichever is later, to its first beat out.
    pub fn latency(&self) -> usize {
        self.ring.latency()
    }
}

impl Logic for FrameQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.overflow.next = self.dropped.q.val();
        self.kept.next = false;
        self.dropped.d.next = false;
        if self.whole.q.val() & self.approved.q.val() {
            self.kept.next = self.room.val() & !self.damaged.q.val();
            self.dropped.d.next = !self.kept.val();
            self.broken.d.next = !self.kept.val();
        }
        self.approved.d.next = self.slice.approved.val() | (self.approved.q.val() & !self.whole.q.val());
        if self.slice.valid.val() {
            self.whole.d.next = self.slice.last.val();
            self.damaged.d.next = self.damaged.q.val() | self.ring.full.val();
            if self.slice.first.val() {
                self.damaged.d.next = self.ring.full.val() | (self.broken.d.val() & !self.slice.entry.val());
            }
        }

        self.ring.write.next = self.slice.valid.val();
        self.ring.d.symbols.next = self.slice.symbols.val();
        self.ring.d.last.next = self.keeps_last.val() & self.slice.last.val();
        self.ring.rewind.next = self.slice.first.val();
        self.ring.discard.next = self.damaged.q.val();
        self.ring.commit.next = self.kept.val();
        Stream::join(&mut self.ring.oldest, &mut self.frames);
    }
}
