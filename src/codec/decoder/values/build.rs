//! From a spec to its blocks.

use super::forney::Forney;
use super::horiguchi_koetter::HoriguchiKoetter;
use super::per_lane::PerLane;
use super::ports::{Evaluators, ValuePorts, ValueSpec};
use super::shared::Shared;
use crate::code::Field;
use crate::codec::beats::WordFormat;
use crate::codec::decoder::chien::Search;
use crate::codec::decoder::records::{Formula, Fraction, Solution};
use crate::hdl::{Pipe, Slot};

/// The stage that puts a solution into the form that the evaluators take.
pub fn fraction(field: &Field, spec: &ValueSpec, solution: &Solution) -> Slot<Pipe<Solution, Fraction>> {
    match spec.formula {
        Formula::Forney { .. } => Slot::new(Forney::new(solution)).inlined_if(true),
        Formula::HoriguchiKoetter { .. } => {
            Slot::new(HoriguchiKoetter::new(field, solution, spec.is_monic, spec.looks_up_powers))
        }
    }
}

pub fn build(
    word: &WordFormat,
    spec: &ValueSpec,
    fraction: &Fraction,
    search: &Search,
    slots: usize,
) -> Slot<ValuePorts> {
    match spec.evaluators {
        Evaluators::PerLane => Slot::new(PerLane::new(word, spec, fraction, search, slots)),
        Evaluators::Shared { count, pace, store } => {
            Slot::new(Shared::new(word, spec, fraction, search, slots, (count, pace), store))
        }
    }
    .only_if(spec.most.symbols > 0)
}
