//! What the board's pins are connected to.

use crate::hdl::prelude::*;

/// The ports of the self-test and of the relay: the serial lines `rx` and `tx`, and the lights.
#[derive(LogicBlock, Default)]
pub struct ApplicationPorts {
    pub reset: Flag<In>,
    pub rx: Flag<In>,
    pub tx: Flag<Out>,
    pub alive: Flag<Out>,
    pub pass: Flag<Out>,
    pub fail: Flag<Out>,
}

impl_ports!(ApplicationPorts);
