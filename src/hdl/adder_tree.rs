//! A pipelined sum of many numbers.

use super::prelude::*;

/// Numbers that one level adds: a LUT's inputs, for single bits.
const FAN_IN: usize = 4;

/// `sum` is the sum of the lanes of `terms`.
///
/// Latency [`AdderTree::latency`] cycles in which `enable` is set, a sum every cycle. The last level has
/// no register, so that the user can add to it.
#[derive(LogicBlock)]
pub struct AdderTree {
    pub clock: ClockIn,
    pub enable: Flag<In>,
    pub terms: Bus<In>,
    pub sum: Wire<Out>,
    level: Vec<Level>,
    top: Const<Word>,
}

impl AdderTree {
    pub fn latency(terms: usize) -> usize {
        index_bits(terms).div_ceil(index_bits(FAN_IN)).saturating_sub(1)
    }

    /// A tree for `terms` numbers, none above `largest`.
    pub fn new(terms: usize, largest: usize) -> Self {
        let top = Self::latency(terms);
        let sums_of =
            |group: usize| lanes(terms.div_ceil(group).max(1), bits_for(largest * group.min(terms)));
        let level = |depth: usize| {
            let group = FAN_IN.pow(depth as u32);
            let sums = sums_of(group * FAN_IN);
            Level {
                clock: clock_in(),
                enable: flag().wire(),
                terms: sums_of(group).wire(),
                sums: sums.wire(),
                held: sums.delay((depth < top).into()),
                fan_in: FAN_IN.into(),
            }
        };
        Self {
            clock: clock_in(),
            enable: flag().tied(true),
            terms: lanes(terms, bits_for(largest)).wire(),
            sum: word(bits_for(largest * terms)).wire(),
            level: (0..=top).map(level).collect(),
            top: top.into(),
        }
    }
}

impl Logic for AdderTree {
    #[hdl_gen]
    fn update(&mut self) {
        self.level[0].terms.next = self.terms.val();
        for i in 1..self.level.len() {
            self.level[i].terms.next = self.level[i - 1].sums.val();
        }
        for i in 0..self.level.len() {
            self.level[i].clock.next = self.clock.val();
            self.level[i].enable.next = self.enable.val();
        }
        self.sum.next = self.level[self.top.index()].sums[0].val();
    }
}

/// Adds neighbouring terms in groups.
#[derive(LogicBlock)]
struct Level {
    clock: ClockIn,
    enable: Flag<In>,
    terms: Bus<In>,
    sums: Bus<Out>,
    held: Delay<Lanes>,
    fan_in: Const<Word>,
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.held.enable.next = self.enable.val();
        self.held.d.next = 0.into();
        for i in 0..self.terms.len() {
            self.held.d[i / self.fan_in.index()].next =
                self.held.d[i / self.fan_in.index()].val() + self.terms[i].val();
        }
        self.sums.next = self.held.q.val();
    }
}
