//! Telling a frame from the fill of an idle line.
//!
//! One symbol repeated is a codeword of most full-length codes, and so is the CCSDS randomiser's sequence. The decoder
//! therefore takes silence, or a run of `55`, for a clean frame.

use crate::hdl::prelude::*;
use crate::link::protocol::LineFormat;
use crate::link::scrambler::Scrambler;
use crate::link::stages::{AdditiveScrambler, Decoded};

/// Scrambles a corrected frame again, and says whether any of its words `varies` on the line.
///
/// It reads `beat` in each `step`. The output is right in the cycle after a frame's last. A beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct FillWatch {
    pub step: Flag<In>,
    pub beat: Decoded<In>,
    /// The frame is the last behind its marker.
    pub ends_group: Flag<In>,
    pub varies: Flag<Out>,
    scrambler: Sub<AdditiveScrambler>,
    /// The latest symbol of each word, and whether this frame has had one.
    on_line: Lookback,
    known: Lookback,
    /// A flag for each lane, since one for a wide beat would take too long to work out.
    varied: Regs,
}

impl FillWatch {
    pub fn new(beat: &Decoded, scrambler: Option<Scrambler>, format: &LineFormat) -> Self {
        let (depth, spared) = (format.depth, format.inside_marker().len());
        Self {
            beat: beat.wire(),
            scrambler: Sub::inlined(AdditiveScrambler::new(scrambler, &beat.symbols).sparing(spared)),
            on_line: Lookback::new(&beat.symbols, depth).without_reset(),
            known: Lookback::new(&beat.keep, depth),
            varied: lanes(beat.keep.lanes(), 1).register(),
            ..Self::default()
        }
    }
}

impl Logic for FillWatch {
    #[hdl_gen]
    fn update(&mut self) {
        self.scrambler.d.next = self.beat.symbols.val();
        self.scrambler.step.next = self.step.val();
        self.scrambler.rewind.next = self.step.val() & self.beat.last.val() & self.ends_group.val();
        self.on_line.d.next = self.scrambler.q.val();
        self.on_line.step.next = self.step.val();
        self.known.d.next = self.beat.keep.val();
        self.known.step.next = self.step.val();
        self.known.clear.next = self.step.val() & self.beat.last.val();

        self.varies.next = false;
        for lane in 0..self.beat.keep.len() {
            if self.step.val() {
                self.varied.d[lane].next = ((self.varied.q[lane].val() & self.known.q[0].val()).any()
                    | ((self.known.q[lane].val() & self.beat.keep[lane].val()).any()
                        & (self.on_line.q[lane].val() != self.scrambler.q[lane].val())))
                .into();
            }
            self.varies.next = self.varies.val() | self.varied.q[lane].val().any();
        }
    }
}
