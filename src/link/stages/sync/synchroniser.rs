//! Searching, locking, and riding over a damaged marker.

use super::finder::{Candidate, Finder};
use super::timer::{MarkerSpacing, MarkerTimer};
use crate::hdl::prelude::*;
use crate::link::marker::Marker;
use crate::link::stages::records::{Evidence, LineBeat, Marks};

record! {
    /// What is known of the frame that is coming in.
    struct Tracking {
        /// There is one, if only because it would follow the last.
        active: Flag,
        /// Its marker was there at all, and was clear or in its place.
        marked: Flag,
        firm: Flag,
        /// A marker was in its place, and none has started a frame elsewhere since.
        locked: Flag,
    }
}

/// Finds the frames of a line by their markers, at any bit offset and in either polarity.
///
/// A frame is approved when the next marker's place has come, if at least one of the two markers was there. Its
/// `evidence` stays until the next is approved. `locked` is set from a marker in its place until the frames stop
/// following each other. `inverted` is the polarity of the last frame that was more than a guess. `marks` follows `line`
/// by one cycle more than a `Finder`'s latency. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Synchroniser {
    pub line: LineBeat<In>,
    pub marks: Marks<Out>,
    pub evidence: Evidence<Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
    finder: Sub<Finder>,
    timer: Sub<MarkerTimer>,
    frame: Register<Tracking>,
    state: Tracking<Local>,
    polarity: FlagReg,
    shown_polarity: FlagReg,
    /// A clear marker has come in the window.
    seen_early: Delay<Flag>,
    early: Flag<Local>,
    closing: Flag<Local>,
    closed: Flag<Local>,
    takes_before: Flag<Local>,
    takes_behind: Flag<Local>,
    taken: Candidate<Local>,
    noted: Delay<Evidence>,
    marking: Delay<Marks>,
    is_short: Const<bool>,
    has_bursts: Const<bool>,
}

impl Synchroniser {
    pub fn new(marker: Marker, spacing: MarkerSpacing, has_bursts: bool, line: &LineBeat) -> Self {
        let (finder, evidence) =
            (Finder::new(marker, line, fan_in(spacing, line)), Evidence::new(marker.is_short(), has_bursts));
        let sight = finder.sight.shape();
        let frame = Tracking { active: strobe(), marked: strobe(), firm: strobe(), locked: strobe() };
        let marks = Marks {
            line: sight.line.clone(),
            start: strobe(),
            offset: sight.before.offset.clone(),
            inverted: flag(),
            approved: strobe(),
        };
        Self {
            line: line.wire(),
            marks: marks.beside(&sight).after(1).wire(),
            evidence: evidence.beside(&sight).after(1).wire(),
            locked: flag().wire(),
            inverted: flag().wire(),
            finder: finder.into(),
            timer: MarkerTimer::new(spacing, line.bits.lanes()).into(),
            frame: frame.register(),
            state: frame.wire(),
            polarity: flag().register(),
            shown_polarity: strobe().register(),
            seen_early: flag().delay(1),
            early: flag().wire(),
            closing: flag().wire(),
            closed: flag().wire(),
            takes_before: flag().wire(),
            takes_behind: flag().wire(),
            taken: sight.before.wire(),
            noted: evidence.delay(1),
            marking: marks.beside(&sight).delay(1),
            is_short: marker.is_short().into(),
            has_bursts: has_bursts.into(),
        }
    }
}

/// Among how many places the finder picks in a cycle. Fewer make a shorter path, which a wide line needs. That takes
/// more cycles, and the finder has to answer well before the next marker.
fn fan_in(spacing: MarkerSpacing, line: &LineBeat) -> usize {
    const WIDE_LINE_BITS: usize = 32;
    match spacing.period / (MarkerSpacing::SHORTEST_PERIOD * line.bits.lanes()) {
        ..2 => 8,
        8.. if line.bits.lanes() >= WIDE_LINE_BITS => 2,
        _ => 4,
    }
}

impl Logic for Synchroniser {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.line, &mut self.finder.line);
        self.finder.expected_offset.next = self.timer.offset.val();
        self.timer.valid.next = self.finder.sight.line.valid.val();

        // A beat has three moments: the bits before the next marker's place, that place, and the bits from there on.
        // A clear marker displaces a frame that is not firm. A faint one starts a frame only if no other is likely.
        Tracking::join(&self.frame.q, &mut self.state);
        self.takes_before.next = (self.finder.sight.before.clear.val() & !self.state.firm.val())
            | (self.finder.sight.before.found.val() & !self.state.marked.val() & !self.state.locked.val());
        self.closing.next = self.state.active.val() & self.timer.phase.due.val() & !self.takes_before.val();
        self.closed.next = (self.finder.sight.upright.val() & !self.polarity.q.val())
            | (self.finder.sight.inverse.val() & self.polarity.q.val());
        if self.takes_before.val() {
            self.state.active.next = true;
            self.state.marked.next = true;
            self.state.firm.next = self.finder.sight.before.clear.val();
            self.state.locked.next = false;
        } else if self.closing.val() {
            self.state.active.next = self.closed.val() | self.state.firm.val();
            self.state.locked.next = self.closed.val() | (self.state.firm.val() & self.state.locked.val());
            self.state.marked.next = self.closed.val();
            self.state.firm.next = self.closed.val();
        }
        self.takes_behind.next = (self.finder.sight.behind.clear.val() & !self.state.firm.val())
            | (self.finder.sight.behind.found.val() & !self.state.marked.val() & !self.state.locked.val());
        Candidate::join(&self.finder.sight.before, &mut self.taken);
        if self.takes_behind.val() {
            Candidate::join(&self.finder.sight.behind, &mut self.taken);
            self.state.active.next = true;
            self.state.marked.next = true;
            self.state.firm.next = self.finder.sight.behind.clear.val();
            self.state.locked.next = false;
        }
        if self.timer.valid.val() {
            Tracking::join(&self.state, &mut self.frame.d);
        }

        self.marking.d.start.next =
            self.timer.valid.val() & (self.takes_before.val() | self.takes_behind.val());
        self.marking.d.approved.next =
            self.timer.valid.val() & self.closing.val() & (self.closed.val() | self.frame.q.marked.val());
        // If nothing happens before it, a marker behind the place meets the state as it was, and need not wait for it.
        self.timer.mark.next = self.timer.valid.val()
            & (self.takes_before.val()
                | (self.frame.q.active.val() & self.timer.phase.due.val())
                | (self.finder.sight.behind.clear.val() & !self.frame.q.firm.val())
                | (self.finder.sight.behind.found.val()
                    & !self.frame.q.marked.val()
                    & !self.frame.q.locked.val()));
        self.timer.marked_offset.next = self.timer.offset.val();
        if self.marking.d.start.val() {
            self.timer.marked_offset.next = self.taken.offset.val();
            self.polarity.d.next = self.taken.inverted.val();
        }

        self.early.next =
            self.seen_early.q.val() | (self.timer.phase.open.val() & self.finder.sight.before.clear.val());
        self.seen_early.clear.next = self.timer.mark.val();
        self.seen_early.enable.next = self.timer.valid.val();
        self.seen_early.d.next = self.early.val()
            | ((self.timer.phase.opening.val() | self.timer.phase.open.val())
                & self.finder.sight.behind.clear.val());
        self.noted.enable.next = self.marking.d.approved.val();
        self.noted.d.closed.next = self.closed.val();
        self.noted.d.weak.next = !self.frame.q.marked.val()
            | (!self.closed.val()
                & !self.frame.q.locked.val()
                & (self.is_short.val() | !self.frame.q.firm.val()));
        self.noted.d.slipped.next = self.finder.sight.upright.val()
            | self.finder.sight.inverse.val()
            | (self.early.val() & !self.is_short.val());
        self.noted.d.steady.next = self.frame.q.locked.val() & self.has_bursts.val();
        self.noted.d.hinted.next = self.early.val() & self.is_short.val();
        if self.marking.d.approved.val() & (self.closed.val() | !self.noted.d.weak.val()) {
            self.shown_polarity.d.next = self.polarity.q.val();
        }

        LineBeat::join(&self.finder.sight.line, &mut self.marking.d.line);
        self.marking.d.offset.next = self.taken.offset.val();
        self.marking.d.inverted.next = self.polarity.d.val();
        Marks::join(&self.marking.q, &mut self.marks);
        Evidence::join(&self.noted.q, &mut self.evidence);
        self.locked.next = self.frame.q.locked.val();
        self.inverted.next = self.shown_polarity.q.val();
    }
}
