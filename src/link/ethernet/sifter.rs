//! Dropping markers, and marking failures.

use super::cutter::Notes;
use super::detranscoder::Detranscoder;
use super::format::{FAILURES_TO_UNLOCK, GROUP_BLOCKS, MARKER, MARKER_MASK};
use crate::hdl::prelude::*;

record! {
    /// What is known of a block.
    pub struct Marks {
        is_invalid: Flag,
        follows_marker: Flag,
        ends_lock: Flag,
    }
}

impl Marks {
    pub fn new() -> Self {
        Self { is_invalid: flag(), follows_marker: flag(), ends_lock: flag() }
    }
}

/// Says of each `piece` whether it is `kept` or `dropped` as part of a marker, and gives its `marks`.
///
/// Latency one cycle, a piece every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct PieceSifter {
    pub valid: Flag<In>,
    pub piece: Bus<In>,
    pub notes: Notes<In>,
    pub kept: Flag<Out>,
    pub dropped: Flag<Out>,
    pub sifted: Bus<Out>,
    pub marks: Marks<Out>,
    late_piece: Delay<Bus>,
    arrived: Delay<Strobe>,
    late_notes: Delay<Notes>,
    is_marker: Delay<Flag>,
    is_silent: Delay<Flag>,
    /// As many ones as the marker has pieces left, and as words have failed in a row.
    dropping: Reg,
    failures: Reg,
    was_marker: Register<Strobe>,
    word_is_bad: FlagReg,
    was_invalid: Register<Strobe>,
    marker: Const<Lanes>,
    digits: Const<Lanes>,
    marker_rest: Const<Number>,
}

impl PieceSifter {
    pub fn new() -> Self {
        let as_piece =
            |bits: u64| [bits & 1, bits >> 1, bits >> 33].map(|lane| lane as u32).into_iter().collect();
        let (piece, earlier_failures) = (Detranscoder::piece(), FAILURES_TO_UNLOCK - 1);
        Self {
            piece: piece.wire(),
            notes: Notes::new().wire(),
            sifted: piece.wire(),
            marks: Marks::new().wire(),
            late_piece: piece.delay(1),
            late_notes: Notes::new().delay(1),
            is_marker: flag().delay(1),
            is_silent: flag().delay(1),
            dropping: number(GROUP_BLOCKS - 1).reset_to(0).register(),
            // The first word's failure is enough.
            failures: number(earlier_failures).reset_to((1 << earlier_failures) - 1).register(),
            marker: as_piece(MARKER[0]),
            digits: as_piece(MARKER_MASK),
            marker_rest: ((1 << (GROUP_BLOCKS - 1)) - 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for PieceSifter {
    #[hdl_gen]
    fn update(&mut self) {
        self.late_piece.d.next = self.piece.val();
        self.arrived.d.next = self.valid.val();
        Notes::join(&self.notes, &mut self.late_notes.d);
        // A marker is known by its bits, and not by its time, so a far end that starts again does no harm.
        self.is_marker.d.next = self.notes.is_first.val()
            & !self.notes.has_failed.val()
            & !((self.piece.val() ^ self.marker.val()) & self.digits.val()).any();
        // A dead line's zeros are a codeword.
        self.is_silent.d.next =
            !(self.piece[0].val().any() | self.piece[1].val().any() | (self.piece[2].val() << 1).any());

        self.sifted.next = self.late_piece.q.val();
        self.dropped.next = self.arrived.q.val() & (self.is_marker.q.val() | self.dropping.q.val().any());
        self.kept.next = self.arrived.q.val() & !self.dropped.val();
        self.marks.ends_lock.next = false;
        if self.arrived.q.val() {
            self.dropping.d.next =
                (self.dropping.q.val() >> 1) | (self.marker_rest.val() * self.is_marker.q.val());
            self.was_marker.d.next = self.dropped.val();
            if self.late_notes.q.is_first.val() {
                self.word_is_bad.d.next = self.late_notes.q.has_failed.val() | self.is_silent.q.val();
                self.failures.d.next = ((self.failures.q.val() << 1) | 1) * self.word_is_bad.d.val();
                self.marks.ends_lock.next = self.word_is_bad.d.val() & self.failures.q.val().get_bit(1);
            }
        }
        // A word's first block is descrambled with the last one's bits, so it shares that one's fate.
        self.marks.is_invalid.next = (self.late_notes.q.is_spoilt.val()
            & (self.word_is_bad.d.val() | self.late_notes.q.is_damaged.val()))
            | (self.was_invalid.q.val() & (self.late_notes.q.is_first.val() | self.was_marker.q.val()));
        if self.kept.val() {
            self.was_invalid.d.next = self.marks.is_invalid.val();
        }
        self.marks.follows_marker.next = self.was_marker.q.val();
    }
}
