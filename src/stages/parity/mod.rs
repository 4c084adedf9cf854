//! Parity engines: they put a word's parity into the slots that follow its message.

mod serial;
mod wide;

use super::Design;
use crate::hdl::prelude::*;

/// The ports of a parity engine.
///
/// The inputs from `valid` to `used` are a [`Sequencer`](super::sequencer::Sequencer)'s, cut to the engine's
/// lanes. `word` is `data` with the parity in it, [`latency`] cycles of `advance` later. A beat every cycle.
#[derive(LogicBlock)]
pub struct ParityPorts {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub advance: Flag<In>,
    pub valid: Flag<In>,
    pub message: Flag<In>,
    pub closing: Flag<In>,
    pub data: Bus<In>,
    pub used: Bus<In>,
    pub generator: Bus<In>,
    pub word: Bus<Out>,
}

impl_ports!(ParityPorts);

impl ParityPorts {
    fn new(design: &Design) -> Self {
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            advance: flag().wire(),
            valid: flag().wire(),
            message: flag().wire(),
            closing: flag().wire(),
            data: design.symbols(design.width()).wire(),
            used: design.variable_keep(design.width()).wire(),
            generator: generator_shape(design).wire(),
            word: design.symbols(design.width()).wire(),
        }
    }
}

/// The generator's coefficients below its top one, if they are an input.
pub fn generator_shape(design: &Design) -> Shape<Lanes> {
    design.symbols(design.code.parity() * usize::from(design.programmable))
}

pub fn latency(design: &Design) -> usize {
    if design.width() == 1 {
        0
    } else {
        wide::WideParity::latency(design)
    }
}

pub fn build(design: &Design) -> Slot<ParityPorts> {
    if design.width() == 1 {
        Slot::new(serial::SerialParity::new(design))
    } else {
        Slot::new(wide::WideParity::new(design))
    }
}
