//! Chien's way to evaluate a polynomial at every position of a word.

use super::Design;
use crate::hdl::prelude::*;

/// Evaluates the sum of `coefficients[i]`·x^`exponents[i]` at x = 1/X, for the locator X of every lane.
///
/// `start` loads the coefficients. [`Chien::LATENCY`] cycles later `sums` is for the first beat of the
/// sweep, and then for the next in each cycle.
#[derive(LogicBlock)]
pub struct Chien {
    pub clock: ClockIn,
    pub start: Flag<In>,
    pub coefficients: Bus<In>,
    pub sums: Bus<Out>,
    terms: Regs,
    step: Sub<Matrix>,
    spread: Sub<Matrix>,
    held: Regs,
}

impl Chien {
    pub const LATENCY: usize = 2;

    pub fn new(design: &Design, exponents: impl IntoIterator<Item = usize>) -> Self {
        let exponents: Vec<i64> = exponents.into_iter().map(|exponent| exponent as i64).collect();
        let (code, width, count) = (&design.code, design.width(), exponents.len());
        let (first_round, stride) = if design.searches_forwards() {
            (0, -(width as i64))
        } else {
            (design.rounds() - 1, width as i64)
        };
        let spread =
            |lane: usize, term: usize| code.beta_pow(-exponents[term] * design.degree(first_round, lane));
        Self {
            clock: clock_in(),
            start: flag().wire(),
            coefficients: design.symbols(count).wire(),
            sums: design.symbols(width).wire(),
            terms: design.symbols(count).register(),
            step: Matrix::diagonal(code.field(), count, |term| code.beta_pow(-exponents[term] * stride))
                .into(),
            spread: design.stage(Matrix::new(code.field(), width, count, spread)),
            held: design.symbols(width).register(),
        }
    }
}

impl Logic for Chien {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, terms, held);
        self.step.x.next = self.terms.q.val();
        if self.start.val() {
            self.terms.d.next = self.coefficients.val();
        } else {
            self.terms.d.next = self.step.y.val();
        }
        self.spread.x.next = self.terms.q.val();
        self.held.d.next = self.spread.y.val();
        self.sums.next = self.held.q.val();
    }
}
