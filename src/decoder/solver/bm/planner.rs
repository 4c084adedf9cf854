//! The first two cycles of a step.

use crate::decoder::solver::algorithm::SolverSpec;
use crate::decoder::solver::lengths::{Choice, LengthRule, Lengths};
use crate::gf::{Inverse, Matrix, Multiplier, Scaler};
use crate::hdl::prelude::*;

/// The cycles of a step, and so the fewest between two steps of one word.
pub const LOOP: usize = 3;

record! {
    /// What goes to every cell.
    pub struct Step {
        /// q times each of the first m powers of α.
        multiples: Bus,
        choice: Choice,
    }
}

/// Divides the discrepancy by gamma, and works out what the cells are to do with the quotient.
///
/// `lengths` and the next `erasure` come a cycle after the other inputs. `step` and `next_lengths` come with them,
/// with no register, and the discrepancy's `inverse` a cycle later. A step every cycle.
#[derive(LogicBlock, Documented)]
pub struct Planner {
    pub discrepancy: Wire<In>,
    pub inverse_gamma: Wire<In>,
    pub lengths: Lengths<In>,
    pub erasure: Wire<In>,
    pub step: Step<Out>,
    pub next_lengths: Lengths<Out>,
    pub inverse: Wire<Out>,
    invert: Slot<Pipe<Wire>>,
    divide: Sub<Multiplier>,
    quotient: Delay<Wire>,
    discrepant: Delay<Flag>,
    multiples: Sub<Matrix>,
    rule: LengthRule,
}

impl Planner {
    pub fn new(spec: &SolverSpec, saturates: bool) -> Sub<Self> {
        let (field, symbol) = (spec.field(), number(spec.code.m()));
        Sub::inlined(Self {
            discrepancy: symbol.wire(),
            inverse_gamma: symbol.wire(),
            lengths: Lengths::new(spec).wire(),
            erasure: symbol.wire(),
            step: Step { multiples: spec.symbols(spec.code.m()), choice: Choice::new() }.wire(),
            next_lengths: Lengths::new(spec).wire(),
            inverse: symbol.wire(),
            invert: Inverse::Table { output_registers: LOOP - 2 }.build(field, &symbol),
            divide: Multiplier::new(field).into(),
            quotient: symbol.delay(1),
            discrepant: flag().delay(1),
            multiples: Scaler::multiples_of(field, 1).into(),
            rule: LengthRule::new(spec, saturates),
        })
    }
}

impl Logic for Planner {
    #[hdl_gen]
    fn update(&mut self) {
        self.divide.a.next = self.inverse_gamma.val();
        self.divide.b.next = self.discrepancy.val();
        self.quotient.d.next = self.divide.y.val();
        self.discrepant.d.next = self.discrepancy.val().any();
        self.invert.input.next = self.discrepancy.val();
        self.inverse.next = self.invert.output.val();

        self.rule.discrepant.next = self.discrepant.q.val();
        self.rule.erasing.next = self.erasure.val().any();
        Lengths::join(&self.lengths, &mut self.rule.before);
        Lengths::join(&self.rule.after, &mut self.next_lengths);
        Choice::join(&self.rule.choice, &mut self.step.choice);
        self.multiples.x[0].next = self.erasure.val() | (self.quotient.q.val() * !self.rule.erasing.val());
        self.step.multiples.next = self.multiples.y.val();
    }
}
