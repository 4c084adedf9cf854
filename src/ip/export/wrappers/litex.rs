//! A LiteX module around a core, with its two sides as streams, and its counters and lock state as CSRs.

use super::streams::{default_value, field, side, Side};
use crate::ip::cores::{Plan, PortValue};
use crate::ip::export::template::fill;

const COUNTER: &str = "counters_";
/// A receiver's outputs, with what they mean in a CSR.
const FLAGS: [(&str, &str); 3] = [
    ("locked", "The receiver is in step with the line."),
    ("inverted", "The line's bits are inverted."),
    ("overflow", "A frame has been dropped since the last clear."),
];

pub fn litex(plan: &Plan, name: &str) -> (String, String) {
    let ports = plan.ports().values();
    let find = |name: &str| ports.iter().find(|port| port.name == name);
    let signals = |wanted: Side| {
        let own = ports.iter().filter(|port| side(port) == Some(wanted));
        list(own.map(|port| format!("({:?}, {:?}, {})", field(port), port.name, port.bits.len())))
    };
    let counter_bits = find("counters_words").map_or(0, |port| port.bits.len());
    let counters = ports.iter().filter(|port| port.name.starts_with(COUNTER) && !port.is_input);
    let mut commands = Vec::new();
    if counter_bits > 0 {
        commands.push(("snapshot", "counters_snapshot", "Copies the counters into their registers."));
        commands.push(("clear", "counters_clear", "Starts the counters from zero, and clears any overflow."));
    } else if find("overflow").is_some() {
        commands.push(("clear", "", "Clears an overflow."));
    }
    let flags = FLAGS.iter().filter(|(name, _)| find(name).is_some()).map(|&(name, text)| (name, name, text));
    let defaults =
        ports.iter().filter_map(|port| Some(format!("({:?}, {})", field(port), default_value(plan, port)?)));
    let text = fill(
        include_str!("litex.py.in"),
        &[
            ("NAME", name),
            ("CLASS", &format!("{:?}", plan.kind())),
            ("CODE", &plan.code().to_string()),
            ("SINK", &signals(Side::Input)),
            ("SOURCE", &signals(Side::Output)),
            ("DEFAULTS", &list(defaults)),
            ("COMMANDS", &list(commands.iter().map(|command| format!("{command:?}")))),
            ("FLAGS", &list(flags.map(|flag| format!("{flag:?}")))),
            ("COUNTERS", &list(counters.map(|port| registers(port, counter_bits)))),
            ("COUNTER_BITS", &counter_bits.to_string()),
        ],
    );
    (format!("{name}_litex.py"), text.replace("[\n\n]", "[]"))
}

/// A counter's port and its register, or for the histogram, a register for each bin.
fn registers(port: &PortValue, counter_bits: usize) -> String {
    let names = match port.name.trim_start_matches(COUNTER) {
        "histogram" => {
            format!("[f\"histogram{{errors}}\" for errors in range({})]", port.bits.len() / counter_bits)
        }
        name => format!("[{name:?}]"),
    };
    format!("({:?}, {names})", port.name)
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("    {item},\n")).collect()
}
