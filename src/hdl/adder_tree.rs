//! A pipelined sum of many numbers.

use super::prelude::*;

/// Numbers that one level adds: a LUT's inputs, for single bits.
const FAN_IN: usize = 4;

/// `sum` is the sum of the lanes of `terms`.
///
/// Latency one cycle for each level but the last, so that the user can add to that. A sum every cycle.
#[derive(LogicBlock, Default)]
pub struct AdderTree {
    pub terms: Bus<In>,
    pub sum: Wire<Out>,
    levels: Vec<Level>,
}

impl AdderTree {
    /// A tree for `terms` of which none is above `largest`.
    pub fn new(terms: &Bus, mut largest: usize) -> Self {
        let (total, mut addends, mut levels) = (largest * terms.lanes(), terms.clone(), Vec::new());
        while levels.is_empty() || addends.lanes() > 1 {
            let count = addends.lanes().div_ceil(FAN_IN).max(1);
            largest = total.min(largest * FAN_IN);
            let groups = lanes(count, bits_for(largest)).beside(&addends).delay((count > 1).into());
            let terms = std::mem::replace(&mut addends, groups.q.shape().clone()).wire();
            levels.push(Level { terms, sums: addends.wire(), groups, fan_in: FAN_IN.into() });
        }
        Self { terms: terms.wire(), sum: number(bits_for(total)).beside(&addends).wire(), levels }
    }
}

impl Logic for AdderTree {
    #[hdl_gen]
    fn update(&mut self) {
        self.levels[0].terms.next = self.terms.val();
        self.sum.next = self.levels[0].sums[0].val();
        for i in 1..self.levels.len() {
            self.levels[i].terms.next = self.levels[i - 1].sums.val();
            self.sum.next = self.levels[i].sums[0].val();
        }
    }
}

/// Each lane of `sums` adds up a group of neighbouring `terms`.
#[derive(LogicBlock)]
struct Level {
    terms: Bus<In>,
    sums: Bus<Out>,
    groups: Delay<Bus>,
    fan_in: Const<Number>,
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        self.groups.d.next = 0.into();
        for i in 0..self.terms.len() {
            self.groups.d[i / self.fan_in.index()].next =
                self.groups.d[i / self.fan_in.index()].val() + self.terms[i].val();
        }
        self.sums.next = self.groups.q.val();
    }
}
