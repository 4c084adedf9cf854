//! Which of its two layouts the solver takes.

use super::chain::Chain;
use super::folded::Folded;
use crate::codec::decoder::records::{Formula, Syndromes};
use crate::codec::decoder::solver::algorithm::{Algorithm, Schedule, SolverPorts, SolverSpec};
use crate::hdl::Slot;

pub struct Bm;

impl Algorithm for Bm {
    fn takes_erasures(&self) -> bool {
        true
    }

    fn is_monic(&self) -> bool {
        true
    }

    /// ePIBMA's layout has a third fewer terms, but it has no room for erasures, and folded, terms cost little.
    fn formula(&self, spec: &SolverSpec) -> Formula {
        let (first_root, r) = (spec.code.first_root(), spec.code.parity());
        if spec.erasures || spec.prefers_forney || Folded::schedule(spec).is_some() {
            Formula::Forney { exponent: first_root + r }
        } else {
            Formula::HoriguchiKoetter { exponent: first_root + r.div_ceil(2) - 1 }
        }
    }

    fn schedule(&self, spec: &SolverSpec) -> Schedule {
        Folded::schedule(spec).unwrap_or_else(|| Chain::schedule(spec, self.formula(spec)))
    }

    fn build(&self, spec: &SolverSpec, syndromes: &Syndromes) -> Slot<SolverPorts> {
        match Folded::schedule(spec) {
            Some(schedule) => Slot::new(Folded::new(spec, self.formula(spec), schedule, syndromes)),
            None => Slot::new(Chain::new(spec, self.formula(spec), syndromes)),
        }
        .apart_if(spec.mapped_apart)
    }
}
