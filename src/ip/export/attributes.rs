//! The attributes by which Vivado's IP integrator recognises a core's interfaces.

#[cfg(feature = "cli")]
use crate::ip::cores::Family;
use crate::ip::cores::Plan;

/// Why Vivado may not take the streams as the AXI4-Stream that they are declared to be.
#[cfg(feature = "cli")]
pub fn bus_warning(plan: &Plan) -> Option<String> {
    let may_meet_vivado = [Family::Generic, Family::Xilinx].contains(&plan.options().family);
    let ports = plan.ports().values();
    let odd = ports.iter().find(|port| port.name.ends_with("_tdata") && !port.bits.len().is_multiple_of(8));
    odd.filter(|_| may_meet_vivado && plan.options().sublayer.is_none()).map(|port| {
        let (name, bits) = (&port.name, port.bits.len());
        let fix = match plan.line().filter(|line| line.beat_values() * line.value_bits() == bits || line.beat_values() == bits) {
            _ if plan.viterbi().is_some() => "fill it up with zeros",
            Some(line) if line.inner.is_some() => "fill it up with zeros",
            Some(_) => "use --line-bits 8",
            None => "add --byte-aligned",
        };
        format!("{name} is a {bits}-bit bus, and stock AXI4-Stream parts such as Vivado's take only whole bytes; to connect it to those, {fix}")
    })
}

/// The attribute line for a port, if it belongs to an interface. Other tools ignore it.
pub fn for_port(plan: &Plan, port: &str) -> Option<String> {
    let info = |role: &str| format!("X_INTERFACE_INFO = \"xilinx.com:{role}\"");
    let with =
        |role: &str, parameter: &str| format!("{}, X_INTERFACE_PARAMETER = \"{parameter}\"", info(role));
    let attributes = match port {
        "clk" => with("signal:clock:1.0 clk CLK", "ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET rst"),
        "rst" => with("signal:reset:1.0 rst RST", "POLARITY ACTIVE_HIGH"),
        _ => {
            let (bus, signal) = port.split_once("_axis_")?;
            let keeps_bytes = plan.options().byte_aligned || plan.code().m() == 8;
            if signal.starts_with('t') && (signal != "tkeep" || keeps_bytes) {
                info(&format!("interface:axis:1.0 {bus}_axis {}", signal.to_uppercase()))
            } else {
                // Vivado would otherwise take the port into the bus by its name.
                "X_INTERFACE_IGNORE = \"true\"".to_owned()
            }
        }
    };
    Some(format!("(* {attributes} *)"))
}
