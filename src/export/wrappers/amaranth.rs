//! An Amaranth component around a core, with its two sides as streams.

use crate::cores::{Plan, PortValue};
use crate::export::template::fill;

pub fn amaranth(plan: &Plan, name: &str) -> (String, String) {
    let ports = plan.ports().values();
    let payload = |is_input: bool| -> String {
        let fields = ports.iter().filter(|port| port.is_input == is_input && port.is_payload());
        fields.map(|port| format!("    {}: {}\n", field(port), port.bits.len())).collect()
    };
    let counters = ports.iter().filter(|port| port.name.starts_with("counters_")).map(|port| {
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
            ("MEMBERS", &(members + &counters.collect::<String>())),
            ("CONNECTIONS", &connections.collect::<String>()),
        ],
    );
    // With a suffix, no name of a core can be a Python keyword or hide a package.
    (format!("{name}_amaranth.py"), text)
}

/// `data` for `s_axis_tdata`, `error` for `m_axis_error`, and `generator` for itself.
fn field(port: &PortValue) -> &str {
    port.name
        .split_once("_axis_")
        .map_or(&port.name, |(_, signal)| signal.strip_prefix('t').unwrap_or(signal))
}

fn signal(port: &PortValue) -> String {
    let side = if port.name.starts_with("m_axis") { "o" } else { "i" };
    match field(port) {
        "clk" => "ClockSignal()".to_owned(),
        "rst" => "ResetSignal()".to_owned(),
        handshake @ ("valid" | "ready") => format!("self.{side}.{handshake}"),
        field if port.is_payload() => format!("self.{side}.payload.{field}"),
        counter => format!("self.{counter}"),
    }
}
