//! Horiguchi and Kötter's formula with a numerator of one term, for evaluators in many lanes.
//!
//! The factor x^L differs from word to word, so a numerator needs a term for each L. But x^(t−L)·Λ has the roots of
//! Λ, and no more than its t + 1 terms. With that as the locator, L drops out:
//!
//! ```text
//! Y = γ·Λ_0 · x^(b+c−1+t) / ((x^(t−L)·Λ)odd(x) · B(x))
//! ```
//!
//! An odd shift exchanges the odd terms for the even ones, and at a root those have the same sum.

use crate::code::Field;
use crate::codec::decoder::records::{Fraction, Locator, Solution};
use crate::codec::prelude::*;

/// Moves the locator up to degree t, and makes the numerator: gamma times the locator's lowest term.
///
/// Ports: a [`Pipe`]. Latency one cycle, a word every cycle.
#[derive(LogicBlock, Documented)]
pub struct AlignedFraction {
    io: Pipe<Solution, Fraction>,
    gamma: Element<Local>,
    /// The locator times x^t, and then divided by each power of x that L has a bit for.
    shifted: Bus<Local>,
    fraction: Delay<Fraction>,
    capacity: Const<Number>,
    length_bits: Const<Number>,
    is_monic: Const<bool>,
}

impl_stage!(AlignedFraction, Pipe<Solution, Fraction>);

impl AlignedFraction {
    pub fn new(field: &Field, solution: &Solution, is_monic: bool) -> Self {
        let Solution { locator, auxiliary, .. } = solution.clone();
        let capacity = locator.terms.lanes() - 1;
        let (numerator, length_bits) = (lanes(1, field.m()).beside(&locator), bits_for(capacity));
        let fraction = Fraction { locator, numerator, divisor: auxiliary }.delay(1);
        Self {
            io: Pipe::new(solution, &fraction.q.shape()),
            gamma: element(field).wire(),
            shifted: lanes(2 * capacity + 1, field.m()).wire(),
            fraction,
            capacity: capacity.into(),
            length_bits: length_bits.into(),
            is_monic: is_monic.into(),
        }
    }
}

impl Logic for AlignedFraction {
    #[hdl_gen]
    fn update(&mut self) {
        self.shifted.next = self.io.input.locator.terms.val();
        self.shifted.next = self.shifted.val() << self.capacity.val();
        for bit in 0..self.length_bits.index() {
            if self.io.input.locator.length.val().get_bit(bit) {
                self.shifted.next = self.shifted.val() >> (1usize << bit);
            }
        }
        Locator::join(&self.io.input.locator, &mut self.fraction.d.locator);
        self.fraction.d.locator.terms.next = self.shifted.val();
        // Left as it is, it would be a vector whose lanes feed each other, which lint tools take for a loop.
        self.shifted.next = 0.into();
        // A longer locator loses terms, and what is left of it could have any number of roots.
        self.fraction.d.locator.failed.next =
            self.io.input.locator.failed.val() | (self.io.input.locator.length.val() > self.capacity.index());

        self.gamma.next = self.io.input.gamma.val().into();
        self.fraction.d.numerator[0].next = self.io.input.gamma.val();
        if !self.is_monic.val() {
            self.fraction.d.numerator[0].next = self.gamma.val() * self.io.input.locator.terms[0].val();
        }
        self.fraction.d.divisor.next = self.io.input.auxiliary.val();
        Fraction::join(&self.fraction.q, &mut self.io.output);
    }
}
