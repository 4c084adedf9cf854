//! What both kinds of parity engine take and give.

use crate::codec::prelude::*;

/// The ports of a parity engine.
///
/// `valid` marks a slot of the output, and `message` is valid in those that count towards the parity. `word` is the
/// message's symbols with the parity behind them. `generator` has the coefficients below the top one, if they are an
/// input. A beat every cycle.
#[derive(LogicBlock)]
pub struct ParityPorts {
    pub valid: Flag<In>,
    /// The slot ends its frame.
    pub last: Flag<In>,
    pub message: Beat<In>,
    pub generator: Bus<In>,
    pub word: Bus<Out>,
}

impl_ports!(ParityPorts);

impl ParityPorts {
    pub fn new(message: &Beat, generator: &Bus, due: usize) -> Self {
        let word = message.symbols.at(due).wire();
        Self {
            valid: flag().wire(),
            last: flag().wire(),
            message: message.wire(),
            generator: generator.wire(),
            word,
        }
    }
}
