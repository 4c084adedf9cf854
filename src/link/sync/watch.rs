//! The signs that a frame has slipped.

use super::finder::Sight;
use super::timer::Phase;
use crate::hdl::prelude::*;
use crate::link::records::Trust;

/// Notes markers that are out of place, for a frame that none follows.
///
/// A frame ends where it is `approved`, and one starts there or at a `restart`. `weak` says that the one that ends has
/// only a doubtful marker before it. Such a frame is `pending` until the far window has passed, and `trust` is its
/// record. `slipping` says that a frame which ends now has slipped, and `silent` that the line has not changed
/// throughout a window that ends now.
#[derive(LogicBlock, Documented)]
pub struct SlipWatcher {
    pub sight: Sight<In>,
    pub phase: Phase<In>,
    pub approved: Flag<In>,
    pub restart: Flag<In>,
    pub weak: Flag<In>,
    pub pending: Flag<Out>,
    pub slipping: Flag<Out>,
    pub silent: Flag<Out>,
    pub trust: Trust<Out>,
    /// Of the frame that is coming in.
    seen_early: FlagReg,
    seen_inside: FlagReg,
    /// Of the frame that has ended.
    watching: FlagReg,
    slipped: FlagReg,
    crossed: FlagReg,
    tentative: FlagReg,
    moved: FlagReg,
    moves: Flag<Local>,
    last_bit: Reg,
}

impl SlipWatcher {
    pub fn new(sight: &Sight, phase: &Phase) -> Self {
        Self {
            sight: sight.wire(),
            phase: phase.wire(),
            approved: flag().wire(),
            restart: flag().wire(),
            weak: flag().wire(),
            pending: flag().wire(),
            slipping: flag().wire(),
            silent: flag().wire(),
            trust: Trust::shapes().wire(),
            seen_early: flag().register(),
            seen_inside: flag().register(),
            watching: strobe().register(),
            slipped: strobe().register(),
            crossed: strobe().register(),
            tentative: strobe().register(),
            moved: flag().register(),
            moves: flag().wire(),
            last_bit: number(1).register(),
        }
    }
}

impl Logic for SlipWatcher {
    #[hdl_gen]
    fn update(&mut self) {
        self.moves.next = self.moved.q.val();
        for i in 0..self.sight.line.bits.len() {
            self.moves.next = self.moves.val() | (self.sight.line.bits[i].val() != self.last_bit.q.val());
        }
        self.pending.next = self.watching.q.val();
        self.slipping.next = self.seen_early.q.val() | self.sight.found.val();
        self.silent.next = self.watching.q.val() & self.phase.expiring.val() & !self.moves.val();

        if self.sight.line.valid.val() {
            self.last_bit.d.next = self.sight.line.bits[self.sight.line.bits.len() - 1].val();
            self.moved.d.next = self.moves.val();
            self.seen_early.d.next =
                self.seen_early.q.val() | (self.phase.early.val() & self.sight.found.val());
            self.seen_inside.d.next = self.seen_inside.q.val() | self.sight.clear.val();
            if self.watching.q.val() {
                self.watching.d.next = !self.restart.val() & !self.phase.expiring.val();
                self.slipped.d.next = self.slipped.q.val() | (self.phase.late.val() & self.sight.found.val());
                self.crossed.d.next = self.crossed.q.val() | self.sight.clear.val();
            }
        }
        if self.approved.val() {
            self.watching.d.next = !self.sight.expected.val();
            self.slipped.d.next = !self.sight.expected.val() & self.slipping.val();
            self.crossed.d.next = !self.sight.expected.val() & self.seen_inside.q.val();
            self.tentative.d.next = !self.sight.expected.val() & self.weak.val();
            self.moved.d.next = false;
        }
        if self.approved.val() | self.restart.val() {
            self.seen_early.d.next = false;
            self.seen_inside.d.next = false;
        }

        self.trust.settled.next = !self.watching.q.val();
        self.trust.sure.next = !self.watching.q.val() & !self.slipped.q.val() & !self.crossed.q.val();
        self.trust.if_clean.next = !self.slipped.q.val() & !(self.watching.q.val() & self.phase.late.val());
        self.trust.tentative.next = self.tentative.q.val();
    }
}
