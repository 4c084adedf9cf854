//! An Amaranth component around a core, with its two sides as streams.

use super::streams::{default_value, field, side, Side};
use crate::ip::cores::{Plan, PortValue};
use crate::ip::export::template::fill;

pub fn amaranth(plan: &Plan, name: &str) -> (String, String) {
    let ports = plan.ports().values();
    let payload = |is_input: bool| -> String {
        let fields = ports.iter().filter(|port| port.is_input == is_input && port.is_payload());
        let default = |port| default_value(plan, port).map_or(String::new(), |value| format!(" = {value}"));
        fields.map(|port| format!("    {}: {}{}\n", field(port), port.bits.len(), default(port))).collect()
    };
    let is_member = |port: &&PortValue| side(port).is_none() && !["clk", "rst"].contains(&port.name.as_str());
    let others = ports.iter().filter(is_member).map(|port| {
        format!("    {}: {}({})\n", port.name, if port.is_input { "In" } else { "Out" }, port.bits.len())
    });
    let connections = ports.iter().map(|port| {
        format!("            {}_{}={},\n", if port.is_input { "i" } else { "o" }, port.name, signal(port))
    });
    let [input, output] = ["s_axis_tready", "m_axis_tready"].map(|ready| {
        if ports.iter().any(|port| port.name == ready) {
            ""
        } else {
            ", always_ready=True"
        }
    });
    let members =
        format!("    i: In(stream.Signature(Input{input}))\n    o: Out(stream.Signature(Output{output}))\n");
    let text = fill(
        include_str!("amaranth.py.in"),
        &[
            ("NAME", name),
            ("CLASS", &format!("{:?}", plan.kind())),
            ("CODE", &plan.code().to_string()),
            ("LATENCY", &plan.latency().to_string()),
            ("INPUT", &payload(true)),
            ("OUTPUT", &payload(false)),
            ("MEMBERS", &(members + &others.collect::<String>())),
            ("CONNECTIONS", &connections.collect::<String>()),
        ],
    );
    // With a suffix, no name of a core can be a Python keyword or hide a package.
    (format!("{name}_amaranth.py"), text)
}

fn signal(port: &PortValue) -> String {
    let side = if side(port) == Some(Side::Output) { "o" } else { "i" };
    match field(port) {
        "clk" => "ClockSignal()".to_owned(),
        "rst" => "ResetSignal(allow_reset_less=True) | ~started".to_owned(),
        handshake @ ("valid" | "ready") => format!("self.{side}.{handshake}"),
        field if port.is_payload() => format!("self.{side}.payload.{field}"),
        member => format!("self.{member}"),
    }
}
