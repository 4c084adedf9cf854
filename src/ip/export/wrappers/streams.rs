//! A core's ports as the two streams of a Python wrapper.

use crate::ip::cores::{Plan, PortValue};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Input,
    Output,
}

/// The stream that `port` belongs to, as part of a beat or of the handshake.
pub fn side(port: &PortValue) -> Option<Side> {
    if port.name.starts_with("m_axis_") {
        Some(Side::Output)
    } else {
        (port.name.starts_with("s_axis_") || port.is_payload()).then_some(Side::Input)
    }
}

/// `data` for `s_axis_tdata`, `error` for `m_axis_error`, and `generator` for itself.
pub fn field(port: &PortValue) -> &str {
    port.name
        .split_once("_axis_")
        .map_or(&port.name, |(_, signal)| signal.strip_prefix('t').unwrap_or(signal))
}

/// As Python, what an input holds if nothing drives it, where zero would lose symbols or change the code.
pub fn default_value(plan: &Plan, port: &PortValue) -> Option<String> {
    let (code, bits) = (plan.code(), port.bits.len());
    match port.name.as_str() {
        "s_axis_tkeep" => Some(format!("2**{bits} - 1")),
        "parity" => Some(code.parity().to_string()),
        "generator" => {
            let terms = code.generator().into_iter().take(code.parity());
            let terms: Vec<_> = terms.map(|term| plan.frame().word.outwards(term.into())).collect();
            Some(format!(
                "sum(term << {} * lane for lane, term in enumerate({terms:?}))",
                bits / code.parity()
            ))
        }
        _ => None,
    }
}
