//! The walk over a word's beats that the search and the evaluators share.

use crate::decoder::records::{Marks, WordEnd};
use crate::hdl::prelude::*;
use crate::stream::WordFormat;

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
    walk: Delay<Marks>,
    keep: Delay<Bus>,
    fixed_top: Const<Number>,
    fixed_keep: Const<Lanes>,
    forwards: Const<bool>,
}

impl Sweep {
    pub fn new(word: &WordFormat, forwards: bool, start: &Flag) -> Self {
        let (end, is_fixed) = (WordEnd::new(word), !word.variable_length);
        let walk = Marks { valid: strobe(), first: strobe(), last: strobe(), beat: word.beat_index() };
        let walk = walk.beside(start).delay(1);
        Self {
            start: start.wire(),
            end: end.wire(),
            marks: walk.q.shape().wire(),
            mask: lanes(word.lanes, 1).beside(&walk.q.shape()).wire(),
            top: word.beat_index().wire(),
            on_top: flag().wire(),
            walk,
            keep: end.keep.delay(1),
            // Where the length varies, `end` has these instead.
            fixed_top: ((word.beats() - 1) * usize::from(is_fixed)).into(),
            fixed_keep: if is_fixed { word.last_keep(word.length()) } else { Const::from_iter([0u32; 0]) },
            forwards: forwards.into(),
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        Marks::join(&self.walk.q, &mut self.marks);
        self.top.next = self.fixed_top.val() | self.end.index.val();
        self.walk.d.valid.next = self.start.val() | (self.marks.valid.val() & !self.marks.last.val());
        self.walk.d.first.next = self.start.val();
        if self.start.val() {
            self.walk.d.beat.next = self.top.val() * !self.forwards.val();
            self.walk.d.last.next = self.top.val() == 0;
        } else if self.forwards.val() {
            self.walk.d.beat.next = self.marks.beat.val() + 1;
            self.walk.d.last.next = self.walk.d.valid.val() & (self.marks.beat.val() == self.top.val() - 1);
        } else {
            self.walk.d.beat.next = self.marks.beat.val() - 1;
            self.walk.d.last.next = self.marks.valid.val() & (self.marks.beat.val() == 1);
        }

        self.keep.d.next = self.end.keep.val();
        self.on_top.next =
            (self.forwards.val() & self.marks.last.val()) | (!self.forwards.val() & self.marks.first.val());
        for lane in 0..self.mask.len() {
            self.mask[lane].next = self.fixed_keep[lane].val() | self.keep.q[lane].val() | !self.on_top.val();
        }
    }
}
