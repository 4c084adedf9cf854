//! A pipelined sum of many numbers.

use super::prelude::*;

/// Numbers that one level adds: a LUT's inputs, for single bits.
const FAN_IN: usize = 4;

/// `sum` is the sum of the lanes of `terms`.
///
/// Latency one cycle for each level but the last, so that the user can add to that. A sum every cycle.
#[derive(LogicBlock)]
pub struct AdderTree {
    pub terms: Bus<In>,
    pub sum: Wire<Out>,
    /// The sums of neighbouring terms, and the tree that adds those if there are several.
    groups: Delay<Bus>,
    upper: Vec<AdderTree>,
    fan_in: Const<Number>,
}

impl AdderTree {
    /// A tree for `terms` of which none is above `largest`.
    pub fn new(terms: &Bus, largest: usize) -> Self {
        Self::level(terms, largest, largest * terms.lanes())
    }

    fn level(terms: &Bus, largest: usize, total: usize) -> Self {
        let (count, largest) = (terms.lanes().div_ceil(FAN_IN).max(1), total.min(largest * FAN_IN));
        let groups = lanes(count, bits_for(largest)).beside(terms).delay((count > 1).into());
        let upper = Vec::from_iter((count > 1).then(|| Self::level(groups.q.shape(), largest, total)));
        let sum =
            upper.first().map_or(number(bits_for(total)).beside(terms), |upper| upper.sum.shape().clone());
        Self { terms: terms.wire(), sum: sum.wire(), groups, upper, fan_in: FAN_IN.into() }
    }
}

impl Logic for AdderTree {
    #[hdl_gen]
    fn update(&mut self) {
        self.groups.d.next = 0.into();
        for i in 0..self.terms.len() {
            self.groups.d[i / self.fan_in.index()].next =
                self.groups.d[i / self.fan_in.index()].val() + self.terms[i].val();
        }
        self.sum.next = self.groups.q[0].val();
        for i in 0..self.upper.len() {
            self.upper[i].terms.next = self.groups.q.val();
            self.sum.next = self.upper[i].sum.val();
        }
    }
}
