//! A core's ports as the two streams of a Python wrapper.

use crate::ip::cores::PortValue;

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
