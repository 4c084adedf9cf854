//! The ports of a store for shared evaluators.

use crate::codec::decoder::records::Roots;
use crate::codec::decoder::values::root_evaluator::Entry;
use crate::codec::prelude::*;

/// It takes the search's `roots` and each evaluator's `entries`. `errors` is the beat at `address`.
#[derive(LogicBlock)]
pub struct StorePorts {
    pub roots: Roots<In>,
    pub entries: Vec<Entry<In>>,
    pub address: Address<In>,
    pub errors: Bus<Out>,
    _stored: usize,
}

impl_ports!(StorePorts);

impl StorePorts {
    /// An entry is being written `latency` cycles after it comes.
    pub fn new(roots: &Roots, entries: &[Entry], latency: usize, address: &Address, errors: &Bus) -> Self {
        Self {
            roots: roots.wire(),
            entries: entries.iter().map(|entry| entry.wire()).collect(),
            address: address.wire(),
            errors: errors.wire(),
            _stored: entries[0].cycle() + latency,
        }
    }

    pub fn stored(&self) -> usize {
        self._stored
    }
}
