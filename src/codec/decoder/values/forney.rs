//! Forney's formula: *On Decoding BCH Codes* (1965). For a root x = 1/X of Λ, and first root b:
//!
//! ```text
//! Y = x^b · ω(x) / Λodd(x)
//! ```
//!
//! In a field of characteristic 2, the derivative Λ′(x) is Λodd(x) / x. RiBM's ω is the high part of Λ·S, which
//! takes x^(b+r).

use crate::codec::decoder::records::{Fraction, Locator, Solution};
use crate::hdl::prelude::*;

/// The evaluator is the numerator, and there is no other divisor. Only wiring.
#[derive(LogicBlock, Documented)]
pub struct Forney {
    io: Pipe<Solution, Fraction>,
}

impl_stage!(Forney, Pipe<Solution, Fraction>);

impl Forney {
    pub fn new(solution: &Solution) -> Self {
        let Solution { locator, evaluator, .. } = solution.clone();
        Self { io: Pipe::new(solution, &Fraction { locator, numerator: evaluator, divisor: lanes(0, 0) }) }
    }
}

impl Logic for Forney {
    #[hdl_gen]
    fn update(&mut self) {
        Locator::join(&self.io.input.locator, &mut self.io.output.locator);
        self.io.output.numerator.next = self.io.input.evaluator.val();
    }
}
