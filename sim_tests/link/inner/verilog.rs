//! The exported Verilog of the inner code.

use rand::Rng;

use super::hardware::{decode, DECODERS, RECEIVERS};
use crate::link::line::TestLink;
use crate::link::verilog::assert_is_clean_and_replays;
use crate::support::exported::trace_line;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;
use crate::support::words::{random_symbols, seeded};

#[test]
#[ignore = "needs Verilator and Icarus"]
fn a_viterbi_decoder_passes_lint_and_matches_the_simulator_in_every_cycle() {
    for flags in DECODERS[..5].iter().chain(&["--line-bits 2 --family ecp5"]) {
        let (plan, mut trace) = (plan(&format!("viterbi {flags}")), String::new());
        let inner = plan.viterbi().unwrap();
        let values = random_symbols(inner.flush_values() + 60, inner.soft_bits, &mut seeded(1));
        decode(&plan, &values, true, |ports| trace += &trace_line(ports));
        assert_is_clean_and_replays(&plan, &trace);
    }
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn so_does_a_receiver() {
    for (flags, _, frames) in [RECEIVERS[0], RECEIVERS[2], RECEIVERS[4]] {
        let (link, random) = (TestLink::new(flags), &mut seeded(2));
        let (mut driver, mut trace) =
            (link.driver(&link.troubled_values(2, frames.min(6), random)), String::new());
        while driver.queued() > 0 {
            driver.step(random.gen_bool(0.9), random.gen_bool(0.9), |ports| trace += &trace_line(ports));
        }
        assert!(!driver.frames.is_empty(), "{flags}");
        assert_is_clean_and_replays(&link.receiver, &trace);
    }
}

#[test]
#[ignore = "needs Icarus"]
fn the_testbenches_pass() {
    let cores = [
        ("viterbi", DECODERS[1]),
        ("viterbi", DECODERS[3]),
        ("receiver", RECEIVERS[0].0),
        ("receiver", RECEIVERS[2].0),
        ("transmitter", RECEIVERS[3].0),
    ];
    for (kind, flags) in cores {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("gen {kind} {flags} --name core --testbench")).exits(0);
        sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0);
        assert!(sandbox.run_tool("vvp -n tb").exits(0).text().contains("PASS"), "{kind} {flags}");
    }
}
