//! From a spec to its blocks.

use super::per_lane::PerLane;
use super::ports::{Evaluators, ValuePorts, ValueSpec};
use super::queued::Queued;
use super::shared::Shared;
use crate::codec::beats::WordFormat;
use crate::codec::decoder::chien::Search;
use crate::codec::decoder::records::Fraction;
use crate::hdl::Slot;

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
        Evaluators::Queued { count, pace, group } => {
            Slot::new(Queued::new(word, spec, fraction, search, slots, (count, pace), group))
        }
    }
    .only_if(spec.most.symbols > 0)
}
