//! The control unit of the inversionless arrays: ePIBMA, RiBM and Euclid.

use super::algorithm::SolverSpec;
use super::lengths::{Choice, LengthRule, Lengths};
use super::passes::Passes;
use super::ring::Drive;
use crate::codec::decoder::records::Locator;
use crate::codec::prelude::*;

record! {
    /// What goes to every cell.
    pub struct Broadcast {
        gamma: Factor,
        discrepancy: Factor,
        choice: Choice,
    }
}

/// Times a solver's r steps, and broadcasts what each needs: gamma, the discrepancy, and whether to swap.
///
/// `next_discrepancy` is taken at `start` and at the end of each pass. Its multiples are registered a cycle ahead, so
/// the broadcast starts at a register and only the first cell has a long path. `locator` lacks only its terms. It is
/// valid in the last cycle, in which it and `last_gamma` already include the last step.
#[derive(LogicBlock, Default, Documented)]
pub struct Control {
    pub start: Flag<In>,
    pub next_discrepancy: Wire<In>,
    pub next_is_erasure: Flag<In>,
    /// The erasure is of parity that was not sent. The search never finds that, so it does not lengthen the locator.
    pub next_is_unsent: Flag<In>,
    pub step: Broadcast<Out>,
    pub drive: Drive<Out>,
    pub locator: Locator<Out>,
    pub last_gamma: Wire<Out>,
    passes: Passes,
    rule: LengthRule,
    lengths: Delay<Lengths>,
    multiples: Sub<Matrix>,
    discrepancy: Register<Factor>,
    gamma: Register<Factor>,
    /// Whether each group of four bits of the discrepancy is set: the first half of a test for zero.
    nibbles: Regs,
    erasing: FlagReg,
    unsent: Reg,
    first_gamma: Const<Lanes>,
    /// The factors are held divided by this power of α, for their shorter sums.
    unscale: Const<Number>,
}

impl Control {
    pub fn new(spec: &SolverSpec, fold: usize, saturates: bool) -> Sub<Self> {
        let (field, m, offset) = (spec.field(), spec.code.m(), Scaler::lightest_offset(spec.field()));
        let multiple = |power: usize| field.alpha_pow(power as i64 - offset as i64);
        Sub::inlined(Self {
            next_discrepancy: number(m).wire(),
            next_is_erasure: flag().tied(false),
            next_is_unsent: flag().tied(false),
            step: Broadcast { gamma: factor(field), discrepancy: factor(field), choice: Choice::default() }
                .wire(),
            locator: Locator { valid: flag(), terms: lanes(0, 0), length: spec.length(), failed: flag() }
                .wire(),
            last_gamma: number(m).wire(),
            passes: Passes::new(spec.code.parity(), fold),
            rule: LengthRule::new(spec, saturates),
            lengths: Lengths::new(spec, saturates).delay(1),
            multiples: Scaler::multiples_of(field, multiple(0)).into(),
            discrepancy: factor(field).register(),
            gamma: factor(field).register(),
            nibbles: lanes(m.div_ceil(4), 1).register(),
            unsent: number(spec.omissions.into()).register(),
            first_gamma: (0..m).map(multiple).collect(),
            unscale: (1usize << offset).into(),
            ..Self::default()
        })
    }
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        self.passes.start.next = self.start.val();
        Drive::join(&self.passes.drive, &mut self.drive);

        self.rule.discrepant.next = self.nibbles.q.val().any();
        self.rule.erasing.next = self.erasing.q.val();
        Lengths::join(&self.lengths.q, &mut self.rule.before);
        Lengths::join(&self.rule.after, &mut self.lengths.d);
        self.lengths.clear.next = self.start.val();
        self.lengths.enable.next = self.drive.pass_ends.val() & !self.unsent.q.val().any();
        self.locator.valid.next = self.passes.ends.val();
        self.locator.length.next = self.rule.after.locator.val();
        self.locator.failed.next = self.rule.after.failed.val();

        self.step.gamma.next = self.gamma.q.val();
        self.step.discrepancy.next = self.discrepancy.q.val();
        Choice::join(&self.rule.choice, &mut self.step.choice);

        if self.drive.pass_ends.val() & self.rule.choice.swap.val() {
            self.gamma.d.next = self.discrepancy.q.val();
        }
        self.last_gamma.next = self.gamma.d.val() * self.unscale.val();
        if self.start.val() {
            self.gamma.d.next = self.first_gamma.val().into();
        }
        self.multiples.x[0].next = self.next_discrepancy.val();
        if self.start.val() | self.drive.pass_ends.val() {
            self.discrepancy.d.next = self.multiples.y.val().into();
            self.erasing.d.next = self.next_is_erasure.val();
            self.unsent.d.next = self.next_is_unsent.val().into();
            for i in 0..self.nibbles.q.len() {
                self.nibbles.d[i].next = ((self.next_discrepancy.val() >> (i << 2)) & 0xf).any().into();
            }
        }
    }
}
