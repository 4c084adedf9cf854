//! Which block evaluates a polynomial for a shared evaluator.

use super::estrin::Estrin;
use super::horner::{Horner, HornerPorts, HornerSpec, SerialHorner};
use crate::codec::prelude::*;

impl HornerSpec<'_> {
    /// The cycles from a point to its value, for polynomials of up to so many terms.
    pub fn latency(terms: usize, pace: usize, sums_in_tree: bool) -> usize {
        if pace > 1 {
            pace + 1
        } else if sums_in_tree {
            Estrin::latency(terms)
        } else {
            terms
        }
    }

    pub fn build(&self, coefficients: &Bus, squared: bool) -> Slot<HornerPorts> {
        let (field, m, terms) = (self.field, self.field.m(), coefficients.lanes().max(1));
        let lead = self.x.cycle() - coefficients.cycle();
        let io = HornerPorts {
            loads: lanes(lead + terms, 1).wire(),
            coefficients: lanes(terms, m).wire(),
            x: self.x.wire(),
            y: self.x.at(self.due).wire(),
        };
        let multiples = || Scaler::multiples_of_square(field, squared.into()).into();
        if self.pace > 1 {
            Slot::new(SerialHorner::new(self, io, multiples(), lead))
        } else if self.sums_in_tree {
            Slot::new(Estrin::new(self, io, squared.into(), lead))
        } else {
            Slot::new(Horner::new(self, io, multiples(), lead))
        }
    }
}
