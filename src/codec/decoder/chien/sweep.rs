//! The walk over a word's beats that the search and the evaluators share.

use crate::codec::decoder::records::{Marks, WordEnd};
use crate::codec::prelude::*;

/// From the cycle after `start`, names one beat of the word in each cycle.
///
/// `mask` marks the lanes that hold a symbol. The next start may come with the last beat.
#[derive(LogicBlock, Documented)]
pub struct Sweep {
    pub start: Flag<In>,
    pub end: WordEnd<In>,
    pub marks: Marks<Out>,
    pub mask: Bus<Out>,
    top: Wire<Local>,
    on_top: Flag<Local>,
    at: Delay<Marks>,
    keep: Delay<Bus>,
    fixed_top: Const<Number>,
    fixed_keep: Const<Lanes>,
    forwards: Const<bool>,
}

impl Sweep {
    pub fn new(word: &WordFormat, forwards: bool, start: &Flag) -> Self {
        let (end, is_fixed) = (WordEnd::new(word), !word.variable_length);
        let marks = Marks { valid: strobe(), first: strobe(), last: strobe(), beat: word.beat_index() };
        let at = marks.beside(start).delay(1);
        Self {
            start: start.wire(),
            end: end.wire(),
            marks: at.q.shape().wire(),
            mask: lanes(word.lanes, 1).beside(&at.q.shape()).wire(),
            top: word.beat_index().wire(),
            on_top: flag().wire(),
            at,
            keep: end.keep.delay(1),
            // These are zero where the length varies, so that the update can OR them with `end`.
            fixed_top: ((word.beats() - 1) * usize::from(is_fixed)).into(),
            fixed_keep: if is_fixed { word.last_keep(word.length()) } else { Const::from_iter([0u32; 0]) },
            forwards: forwards.into(),
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        Marks::join(&self.at.q, &mut self.marks);
        self.top.next = self.fixed_top.val() | self.end.index.val();
        self.at.d.valid.next = self.start.val() | (self.marks.valid.val() & !self.marks.last.val());
        self.at.d.first.next = self.start.val();
        if self.start.val() {
            self.at.d.beat.next = self.top.val() * !self.forwards.val();
            self.at.d.last.next = self.top.val() == 0;
        } else if self.forwards.val() {
            self.at.d.beat.next = self.marks.beat.val() + 1;
            self.at.d.last.next = self.at.d.valid.val() & (self.marks.beat.val() == self.top.val() - 1);
        } else {
            self.at.d.beat.next = self.marks.beat.val() - 1;
            self.at.d.last.next = self.marks.valid.val() & (self.marks.beat.val() == 1);
        }

        self.keep.d.next = self.end.keep.val();
        self.on_top.next =
            (self.forwards.val() & self.marks.last.val()) | (!self.forwards.val() & self.marks.first.val());
        for lane in 0..self.mask.len() {
            self.mask[lane].next = self.fixed_keep[lane].val() | self.keep.q[lane].val() | !self.on_top.val();
        }
    }
}
