//! The markers of a line, each with the header behind it.

use super::format::{HALF_BITS, HEADER_BITS, MARKER, PARITY};
use super::golay::GolayDecoder;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::sync::{Candidate, Finder};
use crate::link::stages::{regroup, LineBeat, Selector};

record! {
    /// The best marker of a beat, and whether there is one at the expected bit, `upright` or `inverse`.
    pub struct Markers {
        best: Candidate,
        upright: Flag,
        inverse: Flag,
    }

    /// A beat of the line, with the markers whose headers end in it.
    pub struct Heading {
        line: LineBeat,
        markers: Markers,
        /// There is a best one, and its header gives a `length` that a word can have.
        usable: Flag,
        length: Wire,
        repaired: Flag,
    }
}

/// Finds markers at every bit, and decodes the header behind each, whether or not a frame is under way.
///
/// `expected_offset` is read about ten cycles and a header before the `heading` that answers it. Latency five cycles
/// more than a `Finder`'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct HeaderFinder {
    pub line: LineBeat<In>,
    pub expected_offset: Wire<In>,
    pub heading: Heading<Out>,
    finder: Sub<Finder>,
    /// A marker waits for the beat in which its header ends, and then for the decoder.
    waiting: Delay<Markers>,
    late_markers: Delay<Markers>,
    late_line: Delay<LineBeat>,
    recent: Lookback,
    selector: Sub<Selector>,
    halves: Sub<Matrix>,
    decoder: Sub<GolayDecoder>,
    length: Wire<Local>,
    headed: Delay<Heading>,
    parity: Const<Number>,
}

impl HeaderFinder {
    pub fn new(line: &LineBeat) -> Self {
        let (finder, width) = (Finder::new(MARKER, line, 4), line.bits.lanes());
        let sight = finder.sight.shape();
        let markers = Markers { best: sight.behind.clone(), upright: flag(), inverse: flag() }.untimed();
        let selector = Selector::new(&lanes(HEADER_BITS - 1 + width, 1).beside(&sight), width, HEADER_BITS);
        let decoded = selector.q.cycle() + GolayDecoder::LATENCY;
        let heading = Heading {
            line: line.clone(),
            markers: markers.clone(),
            usable: flag(),
            length: number(8),
            repaired: flag(),
        };
        let headed = heading.untimed().at(decoded).delay(1);
        Self {
            line: line.wire(),
            expected_offset: markers.best.offset.wire(),
            heading: headed.q.shape().wire(),
            finder: finder.into(),
            waiting: markers.cleared_by_reset().delay(HEADER_BITS / width),
            late_markers: markers.beside(&sight).delay_to(decoded),
            late_line: sight.line.delay_to(decoded),
            recent: Lookback::new(&line.bits, HEADER_BITS - 1),
            halves: regroup(selector.q.shape(), &lanes(2, HALF_BITS)),
            selector: selector.into(),
            decoder: GolayDecoder::new().into(),
            length: number(8).wire(),
            headed,
            parity: PARITY.into(),
        }
    }
}

impl Logic for HeaderFinder {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.line, &mut self.finder.line);
        self.finder.expected_offset.next = self.expected_offset.val();
        self.waiting.enable.next = self.finder.sight.line.valid.val();
        Candidate::join(&self.finder.sight.behind, &mut self.waiting.d.best);
        if self.finder.sight.before.clear.val()
            | (self.finder.sight.before.found.val() & !self.finder.sight.behind.clear.val())
        {
            Candidate::join(&self.finder.sight.before, &mut self.waiting.d.best);
        }
        self.waiting.d.upright.next = self.finder.sight.upright.val();
        self.waiting.d.inverse.next = self.finder.sight.inverse.val();
        Markers::join(&self.waiting.q, &mut self.late_markers.d);
        LineBeat::join(&self.finder.sight.line, &mut self.late_line.d);

        self.recent.d.next = self.finder.sight.line.bits.val();
        self.recent.step.next = self.finder.sight.line.valid.val();
        self.selector.window.next = self.recent.q.val();
        self.selector.offset.next = self.waiting.q.best.offset.val();
        self.halves.x.next = self.selector.q.val();
        self.decoder.header.next = self.halves.y.val();

        // The inverse of a header is a header too.
        self.length.next = self.decoder.data.val();
        if self.late_markers.q.best.inverted.val() {
            self.length.next = self.decoder.data.val() ^ 0xff;
        }
        LineBeat::join(&self.late_line.q, &mut self.headed.d.line);
        Markers::join(&self.late_markers.q, &mut self.headed.d.markers);
        self.headed.d.usable.next = self.late_markers.q.best.found.val()
            & self.decoder.sound.val()
            & (self.length.val() > self.parity.val());
        self.headed.d.length.next = self.length.val();
        self.headed.d.repaired.next = self.decoder.repaired.val();
        Heading::join(&self.headed.q, &mut self.heading);
    }
}
