//! Forney's formula: *On Decoding BCH Codes* (1965). For a root x = 1/X of Λ, and first root b:
//!
//! ```text
//! Y = x^b · ω(x) / Λodd(x)
//! ```
//!
//! In a field of characteristic 2, the derivative Λ′(x) is Λodd(x) / x. RiBM's ω is the high part of Λ·S, which
//! takes x^(b+r).

use super::divider::{Divider, FormulaPorts, Operands};
use super::ports::ValueSpec;
use crate::codec::decoder::records::{Fraction, Locator, Solution};
use crate::codec::prelude::*;

/// One error value by Forney's formula, from the numerator and the locator's odd terms at its position.
///
/// Ports: [`FormulaPorts`]. Latency and rate: its [`Divider`]'s.
#[derive(LogicBlock, Documented)]
pub struct Forney {
    io: FormulaPorts,
    divider: Divider,
}

impl_stage!(Forney, FormulaPorts);

impl Forney {
    pub fn new(word: &WordFormat, spec: &ValueSpec, operands: &Operands) -> Self {
        let divider = Divider::new(word, spec, &operands.numerator, &operands.odd);
        Self { io: divider.ports(operands), divider }
    }
}

impl Logic for Forney {
    #[hdl_gen]
    fn update(&mut self) {
        self.divider.numerator.next = self.io.operands.numerator.val();
        self.divider.denominator.next = self.io.operands.odd.val();
        self.divider.keep.next = self.io.keep.val();
        self.io.value.next = self.divider.value.val();
    }
}

/// The evaluator is the numerator, and there is no other divisor. Only wiring.
#[derive(LogicBlock, Documented)]
pub struct ForneyFraction {
    io: Pipe<Solution, Fraction>,
}

impl_stage!(ForneyFraction, Pipe<Solution, Fraction>);

impl ForneyFraction {
    pub fn new(solution: &Solution) -> Self {
        let Solution { locator, evaluator, .. } = solution.clone();
        Self { io: Pipe::new(solution, &Fraction { locator, numerator: evaluator, divisor: lanes(0, 0) }) }
    }
}

impl Logic for ForneyFraction {
    #[hdl_gen]
    fn update(&mut self) {
        Locator::join(&self.io.input.locator, &mut self.io.output.locator);
        self.io.output.numerator.next = self.io.input.evaluator.val();
    }
}
