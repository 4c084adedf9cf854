//! One processing element of the RiBM array.

use crate::codec::decoder::solver::control::Broadcast;
use crate::hdl::prelude::*;

/// One step for term i of Delta and Theta: two multipliers, an adder and a choice. Combinational.
#[derive(LogicBlock, Documented)]
pub struct RibmCell {
    pub step: Broadcast<In>,
    pub delta_above: Wire<In>,
    pub theta: Wire<In>,
    pub next_delta: Wire<Out>,
    pub next_theta: Wire<Out>,
    has_erasures: Const<bool>,
}

impl RibmCell {
    pub fn new(step: &Broadcast, theta_bits: usize, has_erasures: bool) -> Self {
        let (symbol, theta) = (number(step.gamma.lanes()), number(theta_bits));
        Self {
            step: step.wire(),
            delta_above: symbol.wire(),
            theta: theta.wire(),
            next_delta: symbol.wire(),
            next_theta: theta.wire(),
            has_erasures: has_erasures.into(),
        }
    }
}

#[allow(clippy::precedence, reason = "products come before sums, as in the recurrence")]
impl Logic for RibmCell {
    #[hdl_gen]
    fn update(&mut self) {
        self.next_delta.next =
            self.step.gamma.val() * self.delta_above.val() ^ self.step.discrepancy.val() * self.theta.val();
        if self.has_erasures.val() & self.step.choice.erasing.val() {
            self.next_theta.next = self.next_delta.val();
        } else if self.step.choice.swap.val() {
            self.next_theta.next = self.delta_above.val();
        } else {
            self.next_theta.next = self.theta.val();
        }
    }
}
