//! The synchroniser's word on each frame, set against the decoder's.

use super::records::Trust;
use crate::hdl::prelude::*;

record! {
    struct Ruling {
        open: Flag,
        misframed: Flag,
        dropped: Flag,
    }
}

/// Remembers the [`Trust`] of each frame in a decoder, and says what to do with the one that is leaving it.
///
/// `trust` belongs to the frame that was last `approved`, and counts if that is `kept`. There is `room` for one more.
/// While `valid` is set, `status` is the decoder's for its oldest frame. That may move on while `open` is set: as it is,
/// as `misframed`, or to be `dropped`. `done` marks its last beat. `open` is then low for a cycle, as it is for one at the
/// start of a frame whose fate depends on its status.
#[derive(LogicBlock, Documented)]
pub struct Ledger {
    pub approved: Flag<In>,
    pub trust: Trust<In>,
    pub kept: Flag<In>,
    pub room: Flag<Out>,
    pub valid: Flag<In>,
    pub status: Wire<In>,
    pub done: Flag<In>,
    pub open: Flag<Out>,
    pub misframed: Flag<Out>,
    pub dropped: Flag<Out>,
    /// The newest first.
    entries: Vec<Register<Trust>>,
    newer: Trust<Local>,
    /// Whether `trust` is still the newest entry's.
    following: FlagReg,
    /// The index of the oldest entry, or −1.
    oldest: Reg,
    filled: FlagReg,
    leaving: Trust<Local>,
    in_step: Flag<Local>,
    ruling: Delay<Ruling>,
    slots: Const<Number>,
    minus_one: Const<Number>,
}

impl Ledger {
    pub fn new(trust: &Trust, status: &Wire, slots: usize) -> Self {
        let (entry, minus_one) = (trust.untimed(), slots.next_power_of_two() - 1);
        Self {
            approved: flag().wire(),
            trust: entry.wire(),
            kept: flag().wire(),
            room: flag().wire(),
            valid: flag().wire(),
            status: status.wire(),
            done: flag().wire(),
            open: flag().wire(),
            misframed: flag().wire(),
            dropped: flag().wire(),
            entries: (0..slots).map(|_| entry.register()).collect(),
            newer: entry.wire(),
            following: strobe().register(),
            oldest: number(index_bits(slots)).reset_to(minus_one as u32).register(),
            filled: strobe().register(),
            leaving: entry.wire(),
            ruling: Ruling { open: strobe(), misframed: strobe(), dropped: strobe() }.delay(1),
            in_step: flag().wire(),
            slots: slots.into(),
            minus_one: minus_one.into(),
        }
    }
}

impl Logic for Ledger {
    #[hdl_gen]
    fn update(&mut self) {
        self.following.d.next = self.kept.val() | (self.following.q.val() & !self.approved.val());
        if self.following.d.val() {
            Trust::join(&self.trust, &mut self.entries[0].d);
        }
        Trust::join(&self.entries[0].q, &mut self.leaving);
        for i in 1..self.entries.len() {
            Trust::join(&self.entries[i - 1].q, &mut self.newer);
            if self.kept.val() {
                Trust::join(&self.newer, &mut self.entries[i].d);
            }
            if self.oldest.q.val() == i {
                Trust::join(&self.entries[i].q, &mut self.leaving);
                // A frame is settled before the next is approved.
                self.leaving.settled.next = true;
            }
        }
        if self.kept.val() != self.done.val() {
            self.oldest.d.next = self.oldest.q.val() + ((self.minus_one.val() * self.done.val()) | 1);
            self.filled.d.next = self.kept.val() & (self.oldest.q.val() == self.slots.val() - 2);
        }
        self.room.next = !self.filled.q.val();

        self.in_step.next =
            self.leaving.sure.val() | (self.leaving.if_clean.val() & !self.status.val().any());
        self.ruling.clear.next = self.done.val();
        self.ruling.d.open.next = (self.leaving.sure.val() & !self.leaving.tentative.val())
            | (self.valid.val() & (self.in_step.val() | self.leaving.settled.val()));
        self.ruling.d.misframed.next = !self.in_step.val() & self.leaving.settled.val();
        self.ruling.d.dropped.next =
            self.leaving.tentative.val() & (!self.in_step.val() | self.status.val().get_bit(0));
        self.open.next = self.ruling.q.open.val();
        self.misframed.next = self.ruling.q.misframed.val();
        self.dropped.next = self.ruling.q.dropped.val();
    }
}
