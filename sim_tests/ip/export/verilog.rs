//! The text of the Verilog, and that it does what the simulator does.

use std::cell::RefCell;
use std::collections::HashSet;

use rsfec::internals::{core_verilog, Plan};

use crate::support::bench::Bench;
use crate::support::exported::{trace_line, Exported};
use crate::support::traffic::{plan, random_plan};
use crate::support::words::seeded;

/// The corners of the sizes.
const EXTREMES: [&str; 12] = [
    "decoder",
    "encoder",
    "checker",
    "decoder --n 2 --k 1 --m 3",
    "decoder --n 7 --k 1 --m 3 --lanes 128 --erasures --forney shared",
    "decoder --n 72 --k 64 --lanes 72",
    "decoder --code ccsds --interleave 5",
    "decoder --n 15 --k 11 --m 4 --interleave 256 --cycles-per-symbol 100",
    "decoder --n 255 --k 251 --lanes 256",
    "decoder --n 4095 --k 4031 --m 12 --solver euclid",
    "encoder --n 4095 --k 4031 --m 12 --lanes 128",
    "checker --n 3 --k 2 --m 12 --interleave 16 --sideband 128 --counters --cut-through",
];

fn modules(verilog: &str) -> Vec<(&str, &str)> {
    verilog.split("\nmodule ").skip(1).map(|module| module.split_once(' ').unwrap()).collect()
}

#[test]
fn the_header_gives_the_code_the_latency_and_a_command_that_repeats_the_file() {
    for flags in ["decoder", "encoder --code ccsds --interleave 5", "checker --code kp4 --cut-through"] {
        let plan = plan(flags);
        let verilog = core_verilog(&plan, "fec");
        assert!(verilog.contains(&format!("// Code:    {}", plan.code())));
        assert!(verilog.contains(&format!("// Latency: {} cycles", plan.latency())));
        let command = verilog.lines().find_map(|line| line.strip_prefix("// Command: rsfec gen ")).unwrap();
        assert!(core_verilog(&self::plan(&command.replace("--name fec", "")), "fec") == verilog);
    }
}

#[test]
fn names_are_plain_and_equal_modules_are_written_once() {
    let verilog = core_verilog(&plan("decoder"), "fec");
    assert!(!verilog.contains('$') && !verilog.replace("lint_off TIMESCALEMOD", "").contains("lint_off"));
    assert!(verilog.lines().all(|line| line.len() < 200));
    let modules = modules(&verilog);
    assert_eq!(modules[0].0, "fec");
    assert!(modules.iter().all(|(name, _)| name.starts_with("fec")));
    assert_eq!(modules.iter().map(|(_, body)| body.trim()).collect::<HashSet<_>>().len(), modules.len());
    assert_eq!(verilog.matches("fec_epibma_array u_").count(), 2);
    assert_eq!(verilog.matches("_epibma_cell u_").count(), 15);
    assert_eq!(verilog.matches("fec_horiguchi_koetter u_").count(), 32);
}

#[test]
fn a_core_may_have_the_name_of_a_memorys_port() {
    let memories = |name: &str| -> Vec<String> {
        let verilog = core_verilog(&plan("decoder --code dvb --lanes 4"), name);
        let bodies = modules(&verilog).into_iter().map(|(_, body)| body.to_owned());
        bodies.filter(|body| body.contains("rows[")).collect()
    };
    assert!(memories("fec").len() > 1);
    for name in ["d", "q", "write", "read_address", "address", "advance"] {
        assert_eq!(memories(name), memories("fec"), "{name}");
    }
}

#[test]
fn each_module_says_what_it_does_and_a_delay_is_one_shift_register() {
    let verilog = core_verilog(&plan("decoder --code rs255-239 --lanes 32"), "fec");
    for (name, body) in modules(&verilog) {
        let summary = body.lines().nth(1).unwrap();
        assert!(summary.starts_with("    // ") && summary.len() > 20, "{name}");
    }
    assert!(verilog.contains("    // The Chien search: tests every position of a word"));
    assert!(verilog.contains("reg  [51:0] due;") && verilog.contains("due <= {due[50:0], syndromes_valid};"));
    assert!(verilog.is_ascii());
}

#[test]
fn an_option_that_is_off_leaves_no_trace() {
    let verilog = core_verilog(&plan("decoder --code dvb"), "fec");
    for word in ["erase", "erasure", "_tid", "counters", "queue", "dual", "s_axis_tkeep", "word_status"] {
        assert!(!verilog.contains(word), "{word}");
    }
}

#[test]
fn vivado_is_told_of_tkeep_only_where_it_counts_bytes() {
    let keeps = |flags: &str| core_verilog(&plan(flags), "fec").contains("axis:1.0 m_axis TKEEP");
    assert!(keeps("encoder --code dvb") && keeps("encoder --code kp4 --byte-aligned"));
    assert!(!keeps("encoder --code kp4"));
    assert!(core_verilog(&plan("encoder --code dvb"), "fec").contains("POLARITY ACTIVE_HIGH"));
}

#[test]
#[ignore = "needs Verilator"]
fn verilator_has_nothing_to_say() {
    let random = &mut seeded(3);
    let plans = EXTREMES.map(plan).into_iter().chain((0..120).map(|_| random_plan(60, random)));
    plans.for_each(|plan| Exported::new(&plan).assert_lint_is_silent());
}

/// The core's ports in each cycle of a run in RustHDL's simulator.
pub fn trace(plan: &Plan, seed: u64) -> String {
    let trace = RefCell::new(String::new());
    let mut bench = Bench::new(plan);
    bench.watcher = Box::new(|ports| *trace.borrow_mut() += &trace_line(ports));
    bench.reset();
    bench.exercise(&mut seeded(seed));
    trace.take()
}

/// Exports `plan`, with its [`trace`].
pub fn traced(plan: &Plan, seed: u64) -> Exported {
    let exported = Exported::new(plan);
    exported.sandbox.write("trace", trace(plan, seed));
    exported
}

#[test]
#[ignore = "needs Icarus"]
fn icarus_follows_the_simulator_cycle_for_cycle_without_an_x() {
    for seed in 0..60 {
        traced(&random_plan(24, &mut seeded(seed)), seed).assert_replays(&["core.v"]);
    }
}

#[test]
#[ignore = "needs Icarus"]
fn a_replay_fails_without_a_reset() {
    let exported = traced(&plan("decoder --n 7 --k 3 --m 3"), 1);
    exported.sandbox.write("core.v", exported.sandbox.text("core.v").replace(".rst(rst)", ".rst(1'b0)"));
    assert!(exported.replay(&["core.v"]).text().contains("cycle 1\n"));
}
