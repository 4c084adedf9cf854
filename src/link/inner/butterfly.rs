//! One step of Viterbi's algorithm (IEEE Trans. Inf. Theory 13(2), 1967).
//!
//! A state is the last six bits, and its metric is the cost of the best path that ends there. States j and j + 32 differ
//! only in the bit that the next step forgets, so both lead to states 2j and 2j + 1. That is a *butterfly*:
//!
//! ```text
//! low:  state j      --same--> 2j          even = min(low + same,  high + other)
//!                  other \ / other
//!                         X
//!                        / \
//! high: state j + 32 --same--> 2j + 1      odd  = min(low + other, high + same)
//! ```
//!
//! Both polynomials tap the newest bit and the oldest, so the crossing branches send the opposite of the straight ones,
//! and there are only two costs. Metrics wrap round, and the sign of their difference tells the smaller (Hekstra, IEEE
//! Trans. Commun. 37(11), 1989).

use super::code::InnerCode;
use super::records::{cost, metric, Pair};
use crate::hdl::prelude::*;

/// Adds, compares and selects, for one butterfly in each lane. `decisions` says for the even and then the odd state of
/// each whether its path came from `high`.
///
/// No latency, a step every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Butterflies {
    pub low: Bus<In>,
    pub high: Bus<In>,
    pub same: Bus<In>,
    pub other: Bus<In>,
    /// The even and then the odd state of each butterfly.
    pub metrics: Bus<Out>,
    pub decisions: Bus<Out>,
    from_low: Wire<Local>,
    from_high: Wire<Local>,
    difference: Wire<Local>,
    sign: Const<Number>,
    is_odd: Const<Lanes>,
}

impl Butterflies {
    pub fn new(code: &InnerCode, count: usize) -> Self {
        let (metric, costs) = (metric(code), lanes(count, cost(code).bits()));
        Self {
            low: lanes(count, metric.bits()).wire(),
            high: lanes(count, metric.bits()).wire(),
            same: costs.wire(),
            other: costs.wire(),
            metrics: lanes(2 * count, metric.bits()).wire(),
            decisions: lanes(2 * count, 1).wire(),
            from_low: metric.wire(),
            from_high: metric.wire(),
            difference: metric.wire(),
            sign: (metric.bits() - 1).into(),
            is_odd: [false, true].into_iter().collect(),
        }
    }
}

impl Logic for Butterflies {
    #[hdl_gen]
    fn update(&mut self) {
        for j in 0..self.low.len() {
            for odd in 0..2 {
                if self.is_odd[odd].val().any() {
                    self.from_low.next = self.low[j].val() + self.other[j].val();
                    self.from_high.next = self.high[j].val() + self.same[j].val();
                } else {
                    self.from_low.next = self.low[j].val() + self.same[j].val();
                    self.from_high.next = self.high[j].val() + self.other[j].val();
                }
                self.difference.next = self.from_high.val() - self.from_low.val();
                self.decisions[2 * j + odd].next = self.difference.val() >> self.sign.val();
                self.metrics[2 * j + odd].next = self.from_low.val();
                if self.decisions[2 * j + odd].val().any() {
                    self.metrics[2 * j + odd].next = self.from_high.val();
                }
            }
        }
    }
}

/// For each lane of `sent`, which is X and above it Y: the magnitudes of the `values` that disagree with it.
///
/// No latency.
#[derive(LogicBlock, Default)]
pub struct BranchCosts {
    pub values: Bus<In>,
    pub sent: Bus<In>,
    pub costs: Bus<Out>,
}

impl BranchCosts {
    pub fn new(code: &InnerCode, count: usize) -> Self {
        let (values, costs) = (Pair::new(code).values.wire(), lanes(count, cost(code).bits()).wire());
        Self { values, sent: lanes(count, 2).wire(), costs }
    }
}

impl Logic for BranchCosts {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.sent.len() {
            self.costs[i].next = (self.values[0].val() >> 1)
                * (self.values[0].val() ^ self.sent[i].val()).get_bit(0)
                + (self.values[1].val() >> 1) * (self.values[1].val() ^ (self.sent[i].val() >> 1)).get_bit(0);
        }
    }
}

/// X and above it Y, on the straight branches of butterfly `j`.
pub fn straight_bits(code: &InnerCode, j: usize) -> u32 {
    let [x, y] = code.taps.bits(2 * j);
    u32::from(x) | u32::from(y) << 1
}
