//! The blocks of each formula: one that prepares a word's polynomials, and one that works out each error.

use super::aligned::AlignedFraction;
use super::divider::{FormulaPorts, Operands};
use super::forney::{Forney, ForneyFraction};
use super::horiguchi_koetter::{HoriguchiKoetter, KoetterFraction};
use super::ports::ValueSpec;
use crate::code::Field;
use crate::codec::beats::WordFormat;
use crate::codec::decoder::records::{Formula, Fraction, Solution};
use crate::hdl::{Pipe, Slot};

/// The stage that puts a solution into the form that the evaluators take.
pub fn fraction(field: &Field, spec: &ValueSpec, solution: &Solution) -> Slot<Pipe<Solution, Fraction>> {
    match spec.formula {
        Formula::Forney { .. } => Slot::new(ForneyFraction::new(solution)).inlined_if(true),
        Formula::HoriguchiKoetter { .. } if spec.aligns_locator => {
            Slot::new(AlignedFraction::new(field, solution, spec.is_monic))
        }
        Formula::HoriguchiKoetter { .. } => {
            Slot::new(KoetterFraction::new(field, solution, spec.is_monic, spec.looks_up_powers))
        }
    }
}

pub fn error_value(word: &WordFormat, spec: &ValueSpec, operands: &Operands) -> Slot<FormulaPorts> {
    match spec.formula {
        Formula::Forney { .. } => Slot::new(Forney::new(word, spec, operands)),
        Formula::HoriguchiKoetter { .. } => Slot::new(HoriguchiKoetter::new(word, spec, operands)),
    }
    .apart_if(spec.mapped_apart)
}
