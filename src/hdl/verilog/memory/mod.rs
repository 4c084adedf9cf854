//! RAMs and ROMs, as each family's tools want them.

mod ecp5;
mod inferred;
mod ports;

use self::ports::MemoryPorts;
use crate::hdl::kernel::scope::{Memory, Scope};
use crate::hdl::verilog::target::Family;

/// The ECP5 primitives that `memory` is written with.
pub fn ecp5_blocks(memory: &Memory, scope: &Scope) -> usize {
    ecp5::blocks(memory, &MemoryPorts::new(memory, scope, false)).len()
}

/// The body of the module for `memory`, whose ports are those of `scope`.
pub fn text(memory: &Memory, scope: &Scope, stalls: bool, family: Family) -> String {
    let ports = MemoryPorts::new(memory, scope, stalls);
    let inferred = inferred::text(memory, &ports, family);
    match (family == Family::Ecp5).then(|| ecp5::primitives(memory, &ports, &scope.anchors)).flatten() {
        // Simulators have no model of the primitive, so every other tool gets the plain form.
        Some(primitives) => format!("`ifdef YOSYS\n{primitives}`else\n{inferred}`endif\n"),
        None => inferred,
    }
}
