//! A word's roots as a list.

use crate::decoder::records::{Marks, Roots};
use crate::hdl::prelude::*;
use crate::stream::WordFormat;

/// Collects the positions of a word's roots, of which it has no more than the code corrects.
///
/// An entry of `list` is a position, and on top a bit that says it is in use. Latency one cycle more than a
/// [`Compactor`]'s, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct RootList {
    pub roots: Roots<In>,
    pub list: Bus<Out>,
    compactor: Sub<Compactor>,
    late_marks: Delay<Marks>,
    merge: Merge,
    entries: Delay<Bus>,
    lane_bits: Const<Number>,
    in_use: Const<Number>,
}

impl RootList {
    pub fn new(word: &WordFormat, capacity: usize, roots: &Roots) -> Self {
        let (list, compactor) =
            (lanes(capacity, word.position().bits() + 1), Compactor::new(&roots.found, capacity, capacity));
        let entries = list.at(compactor.list.cycle()).delay(1);
        Self {
            roots: roots.wire(),
            list: entries.q.shape().wire(),
            late_marks: roots.marks.delay_to(compactor.list.cycle()),
            compactor: compactor.into(),
            merge: Merge::new(&list, word.lanes.min(capacity), capacity),
            entries,
            lane_bits: index_bits(word.lanes).into(),
            in_use: (1 << word.position().bits()).into(),
        }
    }
}

impl Logic for RootList {
    #[hdl_gen]
    fn update(&mut self) {
        self.compactor.flags.next = self.roots.found.val();
        Marks::join(&self.roots.marks, &mut self.late_marks.d);
        self.merge.count.next = self.compactor.count.val();
        for i in 0..self.list.len() {
            self.merge.front[i].next = self.in_use.val()
                | (self.late_marks.q.beat.val() << self.lane_bits.val())
                | self.compactor.list[i].val();
            // Forgetting an old word takes only the top bit of each entry.
            self.merge.back[i].next = (self.entries.q[i].val() & (self.in_use.val() - 1))
                | ((self.entries.q[i].val() & self.in_use.val()) * !self.late_marks.q.first.val());
        }
        self.entries.d.next = self.merge.list.val();
        self.list.next = self.entries.q.val();
    }
}
