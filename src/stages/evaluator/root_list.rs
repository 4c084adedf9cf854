//! A word's roots as a list.

use crate::hdl::prelude::*;
use crate::stages::compactor::{Compactor, Merge};
use crate::stages::Design;

/// Collects the positions of the `roots` from the beat marked `first` on.
///
/// An entry of `list` is a lane, the `round` above it, and on top a bit that says it is in use. Latency
/// [`RootList::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct RootList {
    pub clock: ClockIn,
    pub first: Flag<In>,
    pub round: Wire<In>,
    pub roots: Bus<In>,
    pub list: Bus<Out>,
    compactor: Sub<Compactor>,
    restart: Delay<bool>,
    rounds: Delay<Word>,
    merge: Merge,
    entries: Regs,
    lane_bits: Const<Word>,
    in_use: Const<Word>,
}

impl RootList {
    pub fn latency(design: &Design) -> usize {
        Compactor::latency(design.width()) + 1
    }

    pub fn position_bits(design: &Design) -> usize {
        design.round().bits() + index_bits(design.width())
    }

    pub fn shape(design: &Design) -> Shape<Lanes> {
        lanes(design.capacity(), Self::position_bits(design) + 1)
    }

    pub fn new(design: &Design) -> Self {
        let (width, capacity, list) = (design.width(), design.capacity(), Self::shape(design));
        Self {
            clock: clock_in(),
            first: flag().wire(),
            round: design.round().wire(),
            roots: lanes(width, 1).wire(),
            list: list.wire(),
            compactor: Compactor::new(width, capacity).into(),
            restart: flag().delay(Compactor::latency(width)),
            rounds: design.round().delay(Compactor::latency(width)),
            merge: Merge::new(&list, width, capacity),
            entries: list.register(),
            lane_bits: index_bits(width).into(),
            in_use: (1 << Self::position_bits(design)).into(),
        }
    }
}

impl Logic for RootList {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, compactor, restart, rounds, entries);
        self.compactor.flags.next = self.roots.val();
        self.restart.d.next = self.first.val();
        self.rounds.d.next = self.round.val();
        self.merge.count.next = self.compactor.count.val();
        for i in 0..self.list.len() {
            self.merge.front[i].next = self.in_use.val()
                | (self.rounds.q.val() << self.lane_bits.val())
                | self.compactor.list[i].val();
            // Forgetting an old word takes only the top bit of each entry.
            self.merge.back[i].next = (self.entries.q[i].val() & (self.in_use.val() - 1))
                | ((self.entries.q[i].val() & self.in_use.val()) * !self.restart.q.val());
        }
        self.entries.d.next = self.merge.list.val();
        self.list.next = self.entries.q.val();
    }
}
