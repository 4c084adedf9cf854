//! From an AX100's line to words for the decoder.

use super::format::SCRAMBLER;
use super::headers::{HeaderFinder, Heading};
use super::tracker::WordTracker;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::{regroup, AdditiveScrambler, Evidence, FrontPorts, LineBeat, Selector, Slice};

/// Finds the words of a line by their headers, cuts out their bytes, turns them upright and descrambles them. Its notes
/// are their [`Evidence`].
///
/// Ports: [`FrontPorts`]. Latency two cycles more than a [`HeaderFinder`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Ax100Front {
    io: FrontPorts,
    headers: Sub<HeaderFinder>,
    tracker: Sub<WordTracker>,
    opening: FlagReg,
    recent: Lookback,
    selector: Sub<Selector>,
    byte: Sub<Matrix>,
    /// These three wait for the selector.
    labels: Delay<Slice>,
    late_inverted: Delay<Flag>,
    late_start: Delay<Flag>,
    scrambler: Sub<AdditiveScrambler>,
    sliced: Delay<Slice>,
}

impl_stage!(Ax100Front, FrontPorts);

impl Ax100Front {
    pub fn new(line_bits: usize, evidence: &Evidence) -> Self {
        let (line, byte) = (LineBeat::new(line_bits), lanes(1, 8));
        let headers = HeaderFinder::new(&line);
        let heading = headers.heading.shape();
        let selector = Selector::new(&lanes(7 + line_bits, 1).beside(&heading), line_bits, 8);
        let selected = selector.q.cycle();
        let sliced = Slice::new(&byte).at(selected).delay(1);
        Self {
            io: FrontPorts::new(&line, &sliced.q.shape(), &evidence.packed()),
            headers: headers.into(),
            tracker: WordTracker::new(&heading, evidence).into(),
            recent: Lookback::new(&line.bits, 7),
            byte: regroup(selector.q.shape(), &byte),
            selector: selector.into(),
            labels: Slice::new(&lanes(0, 0)).beside(&heading).delay_to(selected),
            late_inverted: flag().beside(&heading).delay_to(selected),
            late_start: strobe().beside(&heading).delay_to(selected),
            scrambler: AdditiveScrambler::new(Some(SCRAMBLER), &byte).into(),
            sliced,
            opening: flag().register(),
        }
    }
}

impl Logic for Ax100Front {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.io.line, &mut self.headers.line);
        Heading::join(&self.headers.heading, &mut self.tracker.heading);
        self.headers.expected_offset.next = self.tracker.cue.offset.val();
        Packed::join(&self.tracker.evidence, &mut self.io.notes);
        self.io.locked.next = self.tracker.locked.val();
        self.io.inverted.next = self.tracker.inverted.val();

        self.recent.d.next = self.headers.heading.line.bits.val();
        self.recent.step.next = self.headers.heading.line.valid.val();
        self.selector.window.next = self.recent.q.val();
        self.selector.offset.next = self.tracker.cue.offset.val();
        self.opening.d.next =
            self.tracker.cue.start.val() | (self.opening.q.val() & !self.tracker.cue.byte.val());
        self.labels.d.valid.next = self.tracker.cue.byte.val();
        self.labels.d.first.next = self.opening.q.val() & self.tracker.cue.byte.val();
        self.labels.d.last.next = self.tracker.cue.last.val();
        self.labels.d.entry.next = true;
        self.labels.d.approved.next = self.tracker.cue.approved.val();
        self.late_inverted.d.next = self.tracker.cue.inverted.val();
        self.late_start.d.next = self.tracker.cue.start.val();

        self.byte.x.next = self.selector.q.val();
        self.scrambler.d.next = self.byte.y.val();
        if self.late_inverted.q.val() {
            self.scrambler.d[0].next = self.byte.y[0].val() ^ 0xff;
        }
        self.scrambler.step.next = self.labels.q.valid.val();
        self.scrambler.rewind.next = self.late_start.q.val();
        Slice::join(&self.labels.q, &mut self.sliced.d);
        self.sliced.d.symbols.next = self.scrambler.q.val();
        Slice::join(&self.sliced.q, &mut self.io.slice);
    }
}
