//! The rule for a locator's growth, which every solver shares.
//!
//! L is the length of the locator, and LB that of the polynomial kept from its last growth. Both start at zero.
//!
//! ```text
//! if the step is an erasure's:     L, LB ← LB + 1, LB + 1
//! else if δ ≠ 0 and L ≤ LB:        L, LB ← LB + 1, L            a swap
//! else if LB = ⌈r/2⌉ − 1:          no change                    saturated: only in ePIBMA
//! else:                            LB ← LB + 1
//! ```
//!
//! Sarwate and Shanbhag's k is LB − L.

use super::algorithm::SolverSpec;
use crate::hdl::prelude::*;

record! {
    /// All zeros before the first step.
    pub struct Lengths {
        locator: Wire,
        auxiliary: Wire,
        /// L > LB, and LB at its limit: kept so that no comparison is in a solver's loop.
        is_longer: Flag,
        at_limit: Flag,
        was_saturated: Flag,
        /// Whether the word fails if this step is its last. Without saturation or erasures, a length above t shows
        /// by itself: the locator has no room for so many roots.
        failed: Flag,
    }

    /// What kind of step it is.
    pub struct Choice {
        /// The locator grows: Shanmugam's MC1.
        swap: Flag,
        /// The opposite of his MC3.
        saturated: Flag,
        erasing: Flag,
    }
}

impl Lengths {
    pub fn new(spec: &SolverSpec, saturates: bool) -> Self {
        let length = if saturates { number(bits_for(spec.code.parity().div_ceil(2))) } else { spec.length() };
        Self { locator: length.clone(), auxiliary: length, ..Self::default() }
    }
}

/// One step of the rule: from the lengths `before` it to those `after` it. Combinational.
#[derive(LogicBlock, Default, Documented)]
pub struct LengthRule {
    pub before: Lengths<In>,
    pub discrepant: Flag<In>,
    pub erasing: Flag<In>,
    pub choice: Choice<Out>,
    pub after: Lengths<Out>,
    limit: Const<Number>,
    saturates: Const<bool>,
    has_erasures: Const<bool>,
}

impl LengthRule {
    pub fn new(spec: &SolverSpec, saturates: bool) -> Self {
        Self {
            before: Lengths::new(spec, saturates).wire(),
            discrepant: flag().wire(),
            erasing: flag().tied(false),
            choice: Default::default(),
            after: Lengths::new(spec, saturates).wire(),
            limit: (spec.code.parity().div_ceil(2) - 1).into(),
            saturates: saturates.into(),
            has_erasures: spec.erasures.into(),
        }
    }
}

impl Logic for LengthRule {
    #[hdl_gen]
    fn update(&mut self) {
        self.choice.erasing.next = self.has_erasures.val() & self.erasing.val();
        self.choice.swap.next =
            self.discrepant.val() & !self.before.is_longer.val() & !self.choice.erasing.val();
        self.choice.saturated.next =
            self.saturates.val() & (self.before.at_limit.val() | (self.limit.val() == 0));
        Lengths::join(&self.before, &mut self.after);
        if self.choice.swap.val() | self.choice.erasing.val() {
            self.after.locator.next = self.before.auxiliary.val() + 1;
        }
        if self.choice.swap.val() {
            self.after.auxiliary.next = self.before.locator.val();
            self.after.is_longer.next = true;
            self.after.at_limit.next = self.saturates.val() & (self.before.locator.val() == self.limit.val());
        } else if self.choice.saturated.val() {
            self.after.was_saturated.next = true;
        } else {
            self.after.auxiliary.next = self.before.auxiliary.val() + 1;
            self.after.is_longer.next =
                self.before.is_longer.val() & (self.after.auxiliary.val() != self.before.locator.val());
            self.after.at_limit.next =
                self.saturates.val() & (self.before.auxiliary.val() == self.limit.val() - 1);
        }
        if self.saturates.val() {
            self.after.failed.next =
                self.before.failed.val() | (self.before.was_saturated.val() & self.discrepant.val());
        } else {
            self.after.failed.next = self.has_erasures.val() & self.after.is_longer.val();
        }
    }
}
