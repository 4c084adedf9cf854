//! The bookkeeping that every solver shares.

use super::Key;
use crate::hdl::prelude::*;
use crate::stages::{Design, Solver};

/// Tracks the lengths of the locator (L) and of the polynomial kept from its last growth (LB).
///
/// During a step, `swap` says that the locator grows, and `saturated` that ePIBMA's LB is at its limit.
/// `step` ends the step. `length` and `unsolved` already include a step that ends in this cycle.
#[derive(LogicBlock)]
pub struct Lengths {
    pub clock: ClockIn,
    pub start: Flag<In>,
    pub step: Flag<In>,
    pub discrepant: Flag<In>,
    pub erasing: Flag<In>,
    pub swap: Flag<Out>,
    pub saturated: Flag<Out>,
    pub length: Wire<Out>,
    pub unsolved: Flag<Out>,
    locator: Reg,
    kept: Reg,
    /// L ≤ LB, kept in a register so that no comparison is in the solver's loop.
    may_grow: FlagReg,
    at_limit: FlagReg,
    was_saturated: FlagReg,
    overdue: FlagReg,
    limit: Const<Word>,
    saturates: Const<bool>,
    has_erasures: Const<bool>,
}

impl Lengths {
    pub fn new(design: &Design) -> Self {
        let length = Key::of(design).length;
        Self {
            clock: clock_in(),
            start: flag().wire(),
            step: flag().wire(),
            discrepant: flag().wire(),
            erasing: flag().tied(false),
            swap: flag().wire(),
            saturated: flag().wire(),
            length: length.wire(),
            unsolved: flag().wire(),
            locator: length.register(),
            kept: length.register(),
            may_grow: flag().register(),
            at_limit: flag().register(),
            was_saturated: flag().register(),
            overdue: flag().register(),
            limit: (design.code.parity().div_ceil(2) - 1).into(),
            saturates: (design.solver == Solver::Epibma).into(),
            has_erasures: design.erasures.into(),
        }
    }
}

impl Logic for Lengths {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, locator, kept, may_grow, at_limit, was_saturated, overdue);
        self.swap.next = self.discrepant.val() & self.may_grow.q.val() & !self.erasing.val();
        self.saturated.next = self.saturates.val() & self.at_limit.q.val();
        if self.step.val() {
            self.overdue.d.next = self.overdue.q.val() | (self.was_saturated.q.val() & self.discrepant.val());
            if self.swap.val() | self.erasing.val() {
                self.locator.d.next = self.kept.q.val() + 1;
            }
            if self.swap.val() {
                self.kept.d.next = self.locator.q.val();
                self.may_grow.d.next = false;
                self.at_limit.d.next = self.locator.q.val() == self.limit.val();
            } else if self.saturated.val() {
                self.was_saturated.d.next = true;
            } else {
                self.kept.d.next = self.kept.q.val() + 1;
                self.may_grow.d.next = self.may_grow.q.val() | (self.kept.d.val() == self.locator.q.val());
                self.at_limit.d.next = self.kept.q.val() == self.limit.val() - 1;
            }
        }
        self.length.next = self.locator.d.val();
        // Without erasures, a length above t shows by itself: the locator has no room for so many roots.
        self.unsolved.next = (self.saturates.val() & self.overdue.d.val())
            | (self.has_erasures.val() & !self.may_grow.d.val());
        if self.start.val() {
            self.locator.d.next = 0.into();
            self.kept.d.next = 0.into();
            self.may_grow.d.next = true;
            self.at_limit.d.next = self.limit.val() == 0;
            self.was_saturated.d.next = false;
            self.overdue.d.next = false;
        }
    }
}
