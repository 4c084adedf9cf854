//! Chien's way to evaluate a polynomial at every position of a word: Shanmugam (2020), figure 4.5.
//!
//! From one beat of L lanes to the next, x = 1/X is multiplied by a constant, and so is each term:
//!
//! ```text
//! term_i ← term_i·β^(±i·L)          value in lane j = Σ term_i·β^(i·j)
//! ```

use super::recurrence::Recurrence;
use crate::codec::prelude::*;

#[derive(Clone, Copy, Debug)]
pub struct SearchSpec {
    /// From a word's first beat, whose errors are needed first. Otherwise from its last, so that the start does not
    /// depend on the word's length.
    pub forwards: bool,
    /// Whether the locator's odd terms are summed apart, for evaluators that need that sum in every lane.
    pub splits_odd_terms: bool,
    /// Whether a [`Recurrence`] takes the place of one dense matrix.
    pub by_recurrence: bool,
    /// Taken off every exponent. That scales each value by one power of x, which moves no root and no quotient.
    pub centre: usize,
    /// Whether the locator's lowest term is known to be 1, and so is left out of the sums.
    pub skips_one: bool,
    /// Registers behind the test for a root.
    pub root_registers: usize,
    pub mapped_apart: bool,
}

/// Evaluates a polynomial at x = 1/X, for the locator X of every lane of a beat.
///
/// `start` loads the `coefficients`. Two cycles later, or three by recurrence, `values` is for the first beat of the
/// sweep, and then for the next in each cycle.
#[derive(LogicBlock, Documented)]
pub struct Evaluation {
    pub start: Flag<In>,
    pub coefficients: Bus<In>,
    pub values: Bus<Out>,
    terms: Delay<Bus>,
    step: Sub<Matrix>,
    spread: Slot<Pipe<Bus>>,
}

impl Evaluation {
    /// For a polynomial with a term for each of these `exponents`.
    pub fn new(
        word: &WordFormat,
        spec: &SearchSpec,
        start: &Flag,
        exponents: impl Iterator<Item = usize>,
    ) -> Self {
        let exponents: Vec<i64> = exponents.map(|exponent| exponent as i64 - spec.centre as i64).collect();
        let (code, width, count) = (&word.code, word.lanes, exponents.len());
        let (first_beat, stride) =
            if spec.forwards { (0, -(width as i64)) } else { (word.beats() - 1, width as i64) };
        let factor =
            |lane: usize, term: usize| code.beta_pow(-exponents[term] * word.degree(first_beat, lane));
        let terms = word.symbols(count).beside(start).delay(1);
        let spread = if spec.by_recurrence {
            Slot::new(Recurrence::new(word, terms.q.shape(), &exponents, factor, spec.mapped_apart))
        } else {
            let matrix = Matrix::new(code.field(), width, count, factor);
            MatrixStage::slot(terms.q.shape(), Sub::from(matrix).apart_if(spec.mapped_apart))
        };
        Self {
            start: start.wire(),
            coefficients: terms.d.shape().wire(),
            values: spread.output.shape().wire(),
            terms,
            step: Matrix::diagonal(code.field(), count, |term| code.beta_pow(-exponents[term] * stride))
                .into(),
            spread,
        }
    }
}

impl Logic for Evaluation {
    #[hdl_gen]
    fn update(&mut self) {
        self.step.x.next = self.terms.q.val();
        if self.start.val() {
            self.terms.d.next = self.coefficients.val();
        } else {
            self.terms.d.next = self.step.y.val();
        }
        self.spread.input.next = self.terms.q.val();
        self.values.next = self.spread.output.val();
    }
}
