//! The second cycle of a step.

use crate::codec::decoder::solver::algorithm::SolverSpec;
use crate::codec::decoder::solver::lengths::{Choice, LengthRule, Lengths};
use crate::codec::prelude::*;

/// The cycles of a step, and so the fewest between two steps of one word.
pub const LOOP: usize = 3;

record! {
    /// What the first cycle of a step finds: q, and whether it is anything but zero.
    pub struct Quotient {
        value: Wire,
        discrepant: Flag,
    }

    /// What goes to every cell.
    pub struct RowControl {
        quotient: Factor,
        choice: Choice,
    }
}

impl Quotient {
    pub fn new(spec: &SolverSpec) -> Self {
        Self { value: number(spec.code.m()), discrepant: flag() }
    }
}

/// Works out what the cells are to do with a `quotient`, or with the next `erasure` if there is one. Combinational.
#[derive(LogicBlock, Documented)]
pub struct Planner {
    pub quotient: Quotient<In>,
    pub lengths: Lengths<In>,
    pub erasure: Wire<In>,
    pub step: RowControl<Out>,
    pub next_lengths: Lengths<Out>,
    multiples: Sub<Matrix>,
    rule: LengthRule,
}

impl Planner {
    pub fn new(spec: &SolverSpec, saturates: bool) -> Sub<Self> {
        Sub::inlined(Self {
            quotient: Quotient::new(spec).wire(),
            lengths: Lengths::new(spec, saturates).wire(),
            erasure: number(spec.code.m()).wire(),
            step: RowControl { quotient: factor(spec.field()), choice: Choice::default() }.wire(),
            next_lengths: Lengths::new(spec, saturates).wire(),
            multiples: Scaler::multiples_of(spec.field(), 1).into(),
            rule: LengthRule::new(spec, saturates),
        })
    }
}

impl Logic for Planner {
    #[hdl_gen]
    fn update(&mut self) {
        self.rule.discrepant.next = self.quotient.discrepant.val();
        self.rule.erasing.next = self.erasure.val().any();
        Lengths::join(&self.lengths, &mut self.rule.before);
        Lengths::join(&self.rule.after, &mut self.next_lengths);
        Choice::join(&self.rule.choice, &mut self.step.choice);
        self.multiples.x[0].next =
            self.erasure.val() | (self.quotient.value.val() * !self.rule.erasing.val());
        self.step.quotient.next = self.multiples.y.val().into();
    }
}
