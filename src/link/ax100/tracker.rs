//! Following one word at a time, from its header to the place of the next.

use super::format::{EARLY_BITS, LEAD_BITS, LONGEST, NEARLY_LONGEST};
use super::headers::Heading;
use crate::hdl::prelude::*;
use crate::link::stages::Evidence;

record! {
    /// What is known of the word that is coming in.
    struct Word {
        active: Flag,
        /// Its marker was clear, or in its place.
        firm: Flag,
        inverted: Flag,
        offset: Wire,
        shortened: Flag,
        nearly_longest: Flag,
        repaired: Flag,
        /// A clear marker came shortly before the next one's place.
        early: Flag,
    }

    /// What a beat means for the word, whose bytes end at bit `offset` of their beats.
    pub struct Cue {
        /// A word starts behind this beat's header.
        start: Flag,
        /// A byte ends in this beat, and is the word's `last`.
        byte: Flag,
        last: Flag,
        offset: Wire,
        inverted: Flag,
        approved: Flag,
    }
}

/// Takes a header if no word is under way, or if its marker is clear and that word's was faint.
///
/// A word is approved where the next header would end. Its `evidence` comes a cycle later, and stays until the next.
/// `locked` is set while one word directly follows another. `cue` has no latency. A beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct WordTracker {
    pub heading: Heading<In>,
    pub cue: Cue<Out>,
    pub evidence: Evidence<Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
    word: Register<Word>,
    /// Beats after this one, up to that in which the next header would end.
    remaining: Reg,
    is_before: Flag<Local>,
    is_due: Flag<Local>,
    displaces: Flag<Local>,
    closed: Flag<Local>,
    follows: Flag<Local>,
    early: Flag<Local>,
    noted: Register<Evidence>,
    following: Register<Strobe>,
    shown_polarity: Register<Strobe>,
    /// log2 of the beats in a byte.
    byte_shift: Const<Number>,
    lead_beats: Const<Number>,
    early_beats: Const<Number>,
    longest: Const<Number>,
    nearly_longest: Const<Number>,
}

impl WordTracker {
    pub fn new(heading: &Heading, evidence: &Evidence) -> Self {
        let (width, offset) = (heading.line.bits.lanes(), heading.markers.best.offset.untimed());
        let word = Word {
            active: flag(),
            firm: flag(),
            inverted: flag(),
            offset: offset.clone(),
            shortened: flag(),
            nearly_longest: flag(),
            repaired: flag(),
            early: flag(),
        };
        let cue =
            Cue { start: flag(), byte: flag(), last: flag(), offset, inverted: flag(), approved: flag() };
        Self {
            heading: heading.wire(),
            cue: cue.wire(),
            evidence: evidence.wire(),
            word: word.cleared_by_reset().register(),
            remaining: number(index_bits((8 * LONGEST + LEAD_BITS) / width)).reset_to(0).register(),
            noted: evidence.register(),
            byte_shift: index_bits(8 / width).into(),
            lead_beats: (LEAD_BITS / width).into(),
            early_beats: (EARLY_BITS / width).into(),
            longest: LONGEST.into(),
            nearly_longest: NEARLY_LONGEST.into(),
            ..Self::default()
        }
    }
}

impl Logic for WordTracker {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_before.next = self.heading.markers.best.offset.val() < self.word.q.offset.val();
        self.is_due.next = self.word.q.active.val() & !self.remaining.q.val().any();
        self.displaces.next = self.heading.usable.val()
            & self.heading.markers.best.clear.val()
            & !self.word.q.firm.val()
            & (!self.is_due.val() | self.is_before.val());
        self.cue.approved.next = self.heading.line.valid.val() & self.is_due.val() & !self.displaces.val();
        self.cue.start.next = self.heading.line.valid.val()
            & self.heading.usable.val()
            & (self.displaces.val()
                | !self.word.q.active.val()
                | (self.is_due.val() & !self.is_before.val()));
        self.closed.next = (self.heading.markers.upright.val() & !self.word.q.inverted.val())
            | (self.heading.markers.inverse.val() & self.word.q.inverted.val());
        self.follows.next = self.is_due.val()
            & self.closed.val()
            & self.heading.usable.val()
            & (self.heading.markers.best.offset.val() == self.word.q.offset.val());
        self.early.next = self.word.q.early.val()
            | (self.heading.markers.best.clear.val()
                & ((self.is_before.val() & (self.remaining.q.val() < self.early_beats.val()))
                    | (!self.is_before.val()
                        & !self.is_due.val()
                        & (self.remaining.q.val() <= self.early_beats.val()))));

        self.cue.byte.next = self.heading.line.valid.val()
            & self.word.q.active.val()
            & (self.remaining.q.val() >= self.lead_beats.val())
            & ((self.remaining.q.val() >> self.byte_shift.val()) << self.byte_shift.val()
                == self.remaining.q.val());
        self.cue.last.next = self.remaining.q.val() == self.lead_beats.val();
        self.cue.offset.next = self.word.q.offset.val();
        self.cue.inverted.next = self.word.q.inverted.val();

        if self.heading.line.valid.val() {
            self.remaining.d.next = self.remaining.q.val() - 1;
            self.word.d.early.next = self.early.val();
        }
        if self.cue.approved.val() {
            self.word.d.active.next = false;
            self.following.d.next = self.follows.val();
            self.noted.d.closed.next = self.closed.val();
            self.noted.d.weak.next = !self.word.q.firm.val();
            self.noted.d.slipped.next = self.word.q.nearly_longest.val()
                & (self.early.val()
                    | self.heading.markers.upright.val()
                    | self.heading.markers.inverse.val());
            self.noted.d.shortened.next = self.word.q.shortened.val();
            self.noted.d.repaired.next = self.word.q.repaired.val();
            if self.closed.val() | self.word.q.firm.val() {
                self.shown_polarity.d.next = self.word.q.inverted.val();
            }
        }
        if self.cue.start.val() {
            self.remaining.d.next =
                (self.heading.length.val() << self.byte_shift.val()) + (self.lead_beats.val() - 1);
            self.word.d.active.next = true;
            self.word.d.firm.next = self.heading.markers.best.clear.val() | self.follows.val();
            self.word.d.inverted.next = self.heading.markers.best.inverted.val();
            self.word.d.offset.next = self.heading.markers.best.offset.val();
            self.word.d.shortened.next = self.heading.length.val() != self.longest.val();
            self.word.d.nearly_longest.next = self.heading.length.val() >= self.nearly_longest.val();
            self.word.d.repaired.next = self.heading.repaired.val();
            self.word.d.early.next = false;
        }
        Evidence::join(&self.noted.q, &mut self.evidence);
        self.locked.next = self.following.q.val();
        self.inverted.next = self.shown_polarity.q.val();
    }
}
