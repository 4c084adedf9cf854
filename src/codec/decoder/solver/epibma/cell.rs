//! One processing element of the ePIBMA array: Shanmugam (2020), figure 4.4.
//!
//! ```text
//! Ω_i ← γ·Ω_(i+1) + Ω_0·Θ_i          Θ_i ← 0, Ω_(i+1), Θ_(i+1) or Θ_i
//! ```

use crate::codec::decoder::solver::control::Broadcast;
use crate::hdl::prelude::*;

/// One step for term i of Omega and Theta: two multipliers, an adder and a choice. Combinational.
///
/// `clear` is Shanmugam's MC2.
#[derive(LogicBlock, Documented)]
pub struct EpibmaCell {
    pub step: Broadcast<In>,
    pub clear: Flag<In>,
    pub omega_above: Wire<In>,
    pub theta: Wire<In>,
    pub theta_above: Wire<In>,
    pub next_omega: Wire<Out>,
    pub next_theta: Wire<Out>,
}

impl EpibmaCell {
    pub fn new(step: &Broadcast, theta_bits: usize) -> Self {
        let (symbol, theta) = (number(step.gamma.lanes()), number(theta_bits));
        Self {
            step: step.wire(),
            clear: flag().wire(),
            omega_above: symbol.wire(),
            theta: theta.wire(),
            theta_above: theta.wire(),
            next_omega: symbol.wire(),
            next_theta: theta.wire(),
        }
    }
}

#[allow(clippy::precedence, reason = "products come before sums, as in the recurrence")]
impl Logic for EpibmaCell {
    #[hdl_gen]
    fn update(&mut self) {
        self.next_omega.next =
            self.step.gamma.val() * self.omega_above.val() ^ self.step.discrepancy.val() * self.theta.val();
        if self.clear.val() {
            self.next_theta.next = 0.into();
        } else if self.step.choice.swap.val() {
            self.next_theta.next = self.omega_above.val();
        } else if self.step.choice.saturated.val() {
            self.next_theta.next = self.theta_above.val();
        } else {
            self.next_theta.next = self.theta.val();
        }
    }
}
