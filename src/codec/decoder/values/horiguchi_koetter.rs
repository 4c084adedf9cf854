//! Horiguchi and Kötter's formula, as in Wu (2015) and in Shanmugam (2020), equations 4.5 to 4.8. It needs no
//! evaluator ω, which is why ePIBMA has so few cells. For a root x = 1/X of Λ, first root b and c = ⌈r/2⌉ − 1:
//!
//! ```text
//! Y = γ·Λ_0 · x^(b+c−1+L) / (Λodd(x) · B(x))
//! ```

use super::divider::{Divider, FormulaPorts, Operands};
use super::ports::ValueSpec;
use crate::code::Field;
use crate::codec::decoder::records::{Fraction, Locator, Solution};
use crate::codec::prelude::*;

/// One error value by Horiguchi and Koetter's formula, from the numerator, B and the locator's odd terms.
///
/// Ports: [`FormulaPorts`]. Latency one cycle more than its [`Divider`]'s, a symbol every cycle.
#[derive(LogicBlock, Documented)]
pub struct HoriguchiKoetter {
    io: FormulaPorts,
    denominator: Delay<Wire>,
    divider: Divider,
}

impl_stage!(HoriguchiKoetter, FormulaPorts);

impl HoriguchiKoetter {
    pub fn new(word: &WordFormat, spec: &ValueSpec, operands: &Operands) -> Self {
        let denominator = operands.odd.delay(1);
        let divider = Divider::new(word, spec, &operands.numerator, denominator.q.shape());
        Self { io: divider.ports(operands), denominator, divider }
    }
}

impl Logic for HoriguchiKoetter {
    #[hdl_gen]
    fn update(&mut self) {
        self.denominator.d.next = self.io.operands.odd.val() * self.io.operands.divisor.val();
        self.divider.numerator.next = self.io.operands.numerator.val();
        self.divider.denominator.next = self.denominator.q.val();
        self.divider.keep.next = self.io.keep.val();
        self.io.value.next = self.divider.value.val();
    }
}

/// Makes the numerator for the values: gamma times the locator's lowest term, as the term of degree L - 1.
///
/// An evaluator that looks up that power of x gets only the coefficient. Latency one cycle, and one for the product
/// unless the locator is monic. A word every cycle.
#[derive(LogicBlock, Documented)]
pub struct KoetterFraction {
    io: Pipe<Solution, Fraction>,
    gamma: Element<Local>,
    scaled: Delay<Solution>,
    fraction: Delay<Fraction>,
    is_monic: Const<bool>,
    leaves_power: Const<bool>,
}

impl_stage!(KoetterFraction, Pipe<Solution, Fraction>);

impl KoetterFraction {
    pub fn new(field: &Field, solution: &Solution, is_monic: bool, leaves_power: bool) -> Self {
        let scaled = solution.delay((!is_monic).into());
        let Solution { locator, auxiliary, .. } = scaled.q.shape();
        let numerator =
            lanes(if leaves_power { 1 } else { locator.terms.lanes() - 1 }, field.m()).beside(&locator);
        let fraction = Fraction { locator, numerator, divisor: auxiliary }.delay(1);
        Self {
            io: Pipe::new(solution, &fraction.q.shape()),
            gamma: element(field).wire(),
            scaled,
            fraction,
            is_monic: is_monic.into(),
            leaves_power: leaves_power.into(),
        }
    }
}

impl Logic for KoetterFraction {
    #[hdl_gen]
    fn update(&mut self) {
        Solution::join(&self.io.input, &mut self.scaled.d);
        self.gamma.next = self.io.input.gamma.val().into();
        if !self.is_monic.val() {
            self.scaled.d.gamma.next = self.gamma.val() * self.io.input.locator.terms[0].val();
        }

        Locator::join(&self.scaled.q.locator, &mut self.fraction.d.locator);
        self.fraction.d.divisor.next = self.scaled.q.auxiliary.val();
        for term in 0..self.fraction.d.numerator.len() {
            self.fraction.d.numerator[term].next = self.scaled.q.gamma.val()
                * (self.leaves_power.val() | (self.scaled.q.locator.length.val() == term + 1));
        }
        Fraction::join(&self.fraction.q, &mut self.io.output);
    }
}
