//! Verdicts as the ports show them.

use super::Design;
use crate::hdl::prelude::*;

/// Bits of a status below its count: failed, then misframed.
pub const FLAG_BITS: usize = 2;

/// Makes the status of each word, and of their frame, from what the engines found.
///
/// `failed` and `changed` have a lane for each word. The outputs are zero unless `shown` is set. Latency
/// [`Status::latency`] cycles of `advance`, a frame every cycle.
#[derive(LogicBlock)]
pub struct Status {
    pub clock: ClockIn,
    pub advance: Flag<In>,
    pub shown: Flag<In>,
    pub misframed: Flag<In>,
    pub failed: Bus<In>,
    pub changed: Bus<In>,
    pub words: Bus<Out>,
    pub frame: Wire<Out>,
    counts: AdderTree,
    total: Delay<Word>,
    late_words: Delay<Lanes>,
    flags: Delay<Word>,
    flag_bits: Const<Word>,
}

impl Status {
    pub fn latency(design: &Design) -> usize {
        if design.interleave > 1 && design.capacity() > 0 {
            AdderTree::latency(design.interleave) + 1
        } else {
            0
        }
    }

    pub fn words_shape(design: &Design) -> Shape<Lanes> {
        lanes(design.interleave, FLAG_BITS + design.count().bits())
    }

    pub fn frame_shape(design: &Design) -> Shape<Word> {
        word(FLAG_BITS + bits_for(design.capacity() * design.interleave))
    }

    pub fn new(design: &Design) -> Self {
        let (words, frame, latency) =
            (Self::words_shape(design), Self::frame_shape(design), Self::latency(design));
        Self {
            clock: clock_in(),
            advance: flag().wire(),
            shown: flag().wire(),
            misframed: flag().wire(),
            failed: lanes(design.interleave, 1).wire(),
            changed: lanes(design.interleave, design.count().bits()).wire(),
            words: words.wire(),
            frame: frame.wire(),
            counts: AdderTree::new(design.interleave, design.capacity()),
            total: word(frame.bits() - FLAG_BITS).delay(latency.min(1)),
            late_words: words.delay(latency),
            flags: word(FLAG_BITS).delay(latency),
            flag_bits: FLAG_BITS.into(),
        }
    }
}

impl Logic for Status {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, counts, total, late_words, flags);
        self.flags.d.next = 0.into();
        for i in 0..self.failed.len() {
            self.counts.terms[i].next = 0.into();
            if !self.shown.val() {
                self.late_words.d[i].next = 0.into();
            } else if self.misframed.val() {
                self.late_words.d[i].next = 0b11.into();
            } else if self.failed[i].val().any() {
                self.late_words.d[i].next = 0b01.into();
            } else {
                self.counts.terms[i].next = self.changed[i].val();
                self.late_words.d[i].next = self.changed[i].val() << self.flag_bits.val();
            }
            self.flags.d.next = self.flags.d.val() | self.late_words.d[i].val();
        }
        self.total.d.next = self.counts.sum.val();
        self.counts.enable.next = self.advance.val();
        self.total.enable.next = self.advance.val();
        self.late_words.enable.next = self.advance.val();
        self.flags.enable.next = self.advance.val();
        self.words.next = self.late_words.q.val();
        self.frame.next = (self.total.q.val() << self.flag_bits.val()) | self.flags.q.val();
    }
}
