//! Searching, locking, and riding over a damaged marker.

use super::finder::{Finder, Sight};
use super::timer::{MarkerTimer, Phase};
use super::watch::SlipWatcher;
use crate::hdl::prelude::*;
use crate::link::format::{Marker, SyncWindows};
use crate::link::records::{LineBeat, Marks, Trust};

/// Finds the frames of a line by their markers, at any bit offset and in either polarity.
///
/// Any marker starts a frame if none is under way. The frame is approved when the next marker's place has come, if at
/// least one of the two was there. `locked` is set from a marker in its place until the frames stop following each
/// other. `inverted` is the polarity of the last frame that was more than a guess. `marks` follows `line` by one cycle
/// more than a `Finder`'s latency. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Synchroniser {
    pub line: LineBeat<In>,
    pub marks: Marks<Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
    finder: Sub<Finder>,
    timer: Sub<MarkerTimer>,
    watcher: Sub<SlipWatcher>,
    /// A frame is coming in.
    active: FlagReg,
    /// Its marker was there at all, was clear or in its place, and was in its place.
    marked: FlagReg,
    firm: FlagReg,
    confirmed: FlagReg,
    polarity: FlagReg,
    in_lock: FlagReg,
    shown_polarity: FlagReg,
    closing: Flag<Local>,
    marking: Delay<Marks>,
    is_short: Const<bool>,
}

impl Synchroniser {
    pub fn new(marker: Marker, windows: SyncWindows, line: &LineBeat) -> Self {
        let (finder, timer) = (Finder::new(marker, line), MarkerTimer::new(windows));
        let marking = Marks::new(&finder.sight.line.shape()).delay(1);
        Self {
            line: line.wire(),
            marks: marking.q.shape().wire(),
            locked: flag().wire(),
            inverted: flag().wire(),
            watcher: SlipWatcher::new(&finder.sight.shape(), &timer.phase.shape()).into(),
            finder: finder.into(),
            timer: timer.into(),
            active: strobe().register(),
            marked: flag().register(),
            firm: flag().register(),
            confirmed: flag().register(),
            polarity: flag().register(),
            in_lock: strobe().register(),
            shown_polarity: strobe().register(),
            closing: flag().wire(),
            marking,
            is_short: marker.is_short().into(),
        }
    }
}

impl Logic for Synchroniser {
    #[hdl_gen]
    fn update(&mut self) {
        LineBeat::join(&self.line, &mut self.finder.line);
        self.finder.expected_offset.next = self.timer.offset.val();
        self.finder.expected_inverted.next = self.polarity.q.val();
        Sight::join(&self.finder.sight, &mut self.watcher.sight);
        Phase::join(&self.timer.phase, &mut self.watcher.phase);
        self.watcher.weak.next = !self.confirmed.q.val() & (self.is_short.val() | !self.firm.q.val());

        // A frame gives way to a marker just behind its start, and one without a firm marker to any clear one.
        self.closing.next = self.active.q.val() & self.timer.phase.due.val();
        self.watcher.restart.next = self.finder.sight.line.valid.val()
            & self.finder.sight.found.val()
            & !self.closing.val()
            & (!self.active.q.val()
                | (self.watcher.pending.val() & self.timer.phase.late.val())
                | (self.finder.sight.clear.val() & !self.firm.q.val()));
        self.watcher.approved.next = self.finder.sight.line.valid.val()
            & self.closing.val()
            & (self.finder.sight.expected.val() | self.marked.q.val());
        self.timer.valid.next = self.finder.sight.line.valid.val();
        self.timer.mark.next = self.watcher.restart.val() | (self.timer.valid.val() & self.closing.val());
        self.timer.marked_offset.next = self.finder.sight.offset.val();
        if self.closing.val() {
            self.timer.marked_offset.next = self.timer.offset.val();
        }

        if self.watcher.restart.val() {
            self.active.d.next = true;
            self.marked.d.next = true;
            self.firm.d.next = self.finder.sight.clear.val();
            self.confirmed.d.next = false;
            self.polarity.d.next = self.finder.sight.inverted.val();
            self.in_lock.d.next = false;
        } else if self.timer.valid.val() & self.closing.val() {
            self.active.d.next =
                self.finder.sight.expected.val() | (self.firm.q.val() & !self.watcher.slipping.val());
            self.marked.d.next = self.finder.sight.expected.val();
            self.firm.d.next = self.finder.sight.expected.val();
            self.confirmed.d.next = self.finder.sight.expected.val();
            self.in_lock.d.next =
                self.finder.sight.expected.val() | (self.in_lock.q.val() & self.active.d.val());
        } else if self.timer.valid.val() & self.watcher.silent.val() {
            // A silent line would pass for a frame: all zeros, and the scrambler's sequence, can be codewords.
            self.active.d.next = false;
            self.in_lock.d.next = false;
        }
        if self.watcher.approved.val() & (self.finder.sight.expected.val() | !self.watcher.weak.val()) {
            self.shown_polarity.d.next = self.polarity.q.val();
        }
        self.locked.next = self.in_lock.q.val();
        self.inverted.next = self.shown_polarity.q.val();

        LineBeat::join(&self.finder.sight.line, &mut self.marking.d.line);
        self.marking.d.start.next = self.watcher.restart.val();
        self.marking.d.offset.next = self.finder.sight.offset.val();
        self.marking.d.inverted.next = self.finder.sight.inverted.val();
        self.marking.d.approved.next = self.watcher.approved.val();
        Trust::join(&self.watcher.trust, &mut self.marking.d.trust);
        Marks::join(&self.marking.q, &mut self.marks);
    }
}
