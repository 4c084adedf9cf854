//! A self-checking Verilog testbench, with vectors from the software model.

mod beats;
mod ethernet;
mod link;
mod scenario;

use self::beats::Layout;
use self::scenario::Scenario;
use super::template::fill;
use crate::ip::cores::{Kind, Plan};

/// The names of the testbench, its stimulus and its expected output.
pub fn file_names(name: &str) -> [String; 3] {
    ["tb.v", "tb_in.hex", "tb_out.hex"].map(|suffix| format!("{name}_{suffix}"))
}

/// The three files, each with its name.
pub fn files(plan: &Plan, name: &str) -> Vec<(String, String)> {
    let wiring = wiring(plan);
    let wiring: Vec<_> = wiring.iter().map(|(key, text)| (*key, text.as_str())).collect();
    let texts = match (plan.line(), plan.viterbi(), &plan.options().sublayer) {
        (Some(line), ..) => link::texts(plan, line, name, &wiring),
        (.., Some(sublayer)) => link::render(plan, ethernet::beats(plan, sublayer), name, &wiring),
        (_, Some(inner), _) => link::viterbi_texts(plan, inner, name, &wiring),
        _ => core_texts(plan, name, &wiring),
    };
    file_names(name).into_iter().zip(texts).collect()
}

/// The parts of any testbench that declare the ports, drive them from the stimulus and check them.
fn wiring(plan: &Plan) -> [(&'static str, String); 6] {
    let (input_layout, output_layout) = (Layout::new(plan, true), Layout::new(plan, false));
    let check = |(port, bits): (&str, String)| {
        format!(
            "            if ((({port} ^ want{bits}) & care{bits}) !== 0) begin\n\
             \x20               $display(\"{port} is %h, not %h\", {port}, want{bits});\n\
             \x20               fail(\"a wrong output beat\");\n\
             \x20           end\n"
        )
    };
    let drive = |(port, bits): (&str, String)| format!("    assign {port} = stimulus{bits};\n");
    let ports = plan.ports().values();
    let wires = ports.iter().map(|port| match port.bits.len() {
        1 => format!("    wire {};\n", port.name),
        width => format!("    wire [{}:0] {};\n", width - 1, port.name),
    });
    let has = |name: &str| ports.iter().any(|port| port.name == name);
    let stand_ins =
        [("s_axis_tready", " = !rst"), ("m_axis_tready", "")].into_iter().filter(|(name, _)| !has(name));
    let wires =
        wires.chain(stand_ins.map(|(name, value)| format!("    wire {name}{value}; // not on the core\n")));
    let connections: Vec<_> = ports.iter().map(|port| format!("        .{0}({0})", port.name)).collect();
    let idle_counters = ["snapshot", "clear"].map(|input| format!("    assign counters_{input} = 1'b0;\n"));
    let idle_counters = idle_counters.into_iter().filter(|_| plan.options().counters && !plan.is_bare());
    [
        ("IN_BITS", input_layout.bits().to_string()),
        ("OUT_BITS", output_layout.bits().to_string()),
        ("WIRES", wires.collect()),
        ("CONNECTIONS", connections.join(",\n")),
        ("DRIVES", input_layout.slices().map(drive).chain(idle_counters).collect()),
        ("CHECKS", output_layout.slices().map(check).collect()),
    ]
}

fn core_texts(plan: &Plan, name: &str, wiring: &[(&str, &str)]) -> [String; 3] {
    let scenario = Scenario::new(plan);
    let inputs = scenario.frames.iter().map(|frame| beats::input(plan, frame));
    let outputs = scenario.frames.iter().map(|frame| beats::output(plan, frame));
    let in_lengths: Vec<usize> = inputs.clone().map(|beats| beats.len()).collect();
    let out_lengths: Vec<usize> = outputs.clone().map(|beats| beats.len()).collect();
    let beats_in = |lengths: &[usize]| lengths.iter().sum::<usize>().to_string();
    let is_encoder = plan.kind() == Kind::Encoder;
    let values = [
        ("NAME", name),
        ("IN_BEATS", &beats_in(&in_lengths)),
        ("OUT_BEATS", &beats_in(&out_lengths)),
        ("FRAMES", &scenario.frames.len().to_string()),
        ("LATENCY", &plan.latency().to_string()),
        ("LATENCY_BEAT", &(if plan.streams() { 0 } else { in_lengths[0] - 1 }).to_string()),
        (
            "GAPLESS_BEATS",
            &beats_in(&(if is_encoder { &out_lengths } else { &in_lengths })[..scenario.full_frames]),
        ),
        ("GAP", &gap(plan)),
        ("SINK", if plan.options().free_running { "1'b1" } else { "taking" }),
        ("COUNTERS", &counter_checks(plan, &scenario)),
    ];
    [
        fill(include_str!("testbench.v.in"), &[&values, wiring].concat()),
        Layout::new(plan, true).render(inputs),
        Layout::new(plan, false).render(outputs),
    ]
}

/// What counts as less than the full rate.
fn gap(plan: &Plan) -> String {
    if plan.kind() == Kind::Encoder {
        "received > 0 && received < GAPLESS_BEATS && !m_axis_tvalid".to_owned()
    } else if plan.is_slow() {
        let (beats, cycles) = (plan.frame().beats(), plan.cycles_per_frame());
        format!("sent < GAPLESS_BEATS && cycle > RESET_CYCLE + 2 + (sent / {beats} + 1) * {cycles}")
    } else {
        "sent < GAPLESS_BEATS && s_axis_tvalid && !s_axis_tready".to_owned()
    }
}

/// Takes a snapshot once all is quiet, and compares it with the totals of both passes.
fn counter_checks(plan: &Plan, scenario: &Scenario) -> String {
    if !plan.options().counters {
        return String::new();
    }
    let ceiling = (1 << plan.ports().counters.words.shape().bits()) - 1;
    let checks = scenario.totals(plan).into_iter().map(|(counter, total)| {
        let total = (2 * total as u64).min(ceiling);
        format!("        if (counters_{counter} !== {total}) fail(\"a wrong counters_{counter}\");\n")
    });
    format!(
        "\n    assign counters_clear = 1'b0;\n    assign counters_snapshot = quiet == QUIET_CYCLES - 4;\n\
         \x20   always @(posedge clk) if (quiet == QUIET_CYCLES - 1) begin\n{}    end\n",
        checks.collect::<String>()
    )
}
