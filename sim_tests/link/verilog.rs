//! The exported Verilog of receivers and transmitters.

use rand::Rng;
use rsfec::internals::hdl::{clock_cycle, settle};
use rsfec::internals::{LineBits, Plan, TransmitterDriver};

use super::hardware::LINKS;
use super::line::TestLink;
use crate::support::exported::{trace_line, Exported};
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;
use crate::support::words::seeded;

const MORE_LINKS: [&str; 3] = [
    "--link ccsds --interleave 2 --family ecp5",
    "--marker 1acffc1d --n 30 --k 26 --cycles-per-symbol 80 --family asic",
    "--link dvb --family ecp5 --line-bits 4",
];

/// A trace that starts with a cycle of reset, as the drivers do.
pub fn reset_line(plan: &Plan) -> String {
    let mut core = plan.build();
    core.rst.next = true;
    clock_cycle(&mut core);
    settle(&mut core);
    trace_line(&core)
}

pub fn assert_is_clean_and_replays(plan: &Plan, trace: &str) {
    let exported = Exported::new(plan);
    exported.assert_lint_is_silent();
    exported.sandbox.write("trace", reset_line(plan) + trace);
    exported.assert_replays(&["core.v"]);
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn a_receiver_passes_lint_and_matches_the_simulator_in_every_cycle() {
    for flags in LINKS.into_iter().chain(MORE_LINKS).chain(["--link ccsds --n 40 --k 36 --counters"]) {
        let (link, random) = (TestLink::new(flags), &mut seeded(1));
        let is_long = link.is_dvb() || link.receiver.is_small() || link.format.period() > 1000;
        // Trouble alone may leave no frame to compare.
        let mut line = link.send(&link.messages(if link.is_dvb() { 24 } else { 7 }, random));
        line.extend(link.troubled_line(if is_long { 1 } else { 15 }, random));
        let (mut driver, mut trace) = (link.driver(&line), String::new());
        while driver.queued() > 0 {
            let take = random.gen_bool(if driver.queued() % 900 < 300 { 0.1 } else { 0.9 });
            driver.step(random.gen_bool(0.9), take, |ports| trace += &trace_line(ports));
        }
        assert!(!driver.frames.is_empty(), "{flags}");
        assert_is_clean_and_replays(&link.receiver, &trace);
    }
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn a_transmitter_passes_lint_and_matches_the_simulator_in_every_cycle() {
    for flags in LINKS.into_iter().chain(MORE_LINKS) {
        let (link, transmitter, random) =
            (TestLink::new(flags), plan(&format!("transmitter {flags}")), &mut seeded(2));
        let (mut driver, mut trace, mut line) =
            (TransmitterDriver::new(&transmitter), String::new(), LineBits::default());
        link.messages(if link.is_dvb() { 13 } else { 4 }, random)
            .iter()
            .for_each(|message| driver.push(message));
        driver.end();
        while !driver.is_idle() {
            driver.step(random.gen_bool(0.8), random.gen_bool(0.8), &mut line, |ports| {
                trace += &trace_line(ports)
            });
        }
        assert_is_clean_and_replays(&transmitter, &trace);
    }
}

#[test]
#[ignore = "needs Icarus"]
fn the_testbench_passes_and_fails_on_another_scrambler() {
    let run = |sandbox: &Sandbox| {
        sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0);
        sandbox.run_tool("vvp -n tb").text()
    };
    for (kind, counters) in [("receiver", "--counters"), ("transmitter", "")] {
        for flags in [LINKS[0], LINKS[5], LINKS[8], MORE_LINKS[1], "--link dvb"] {
            let sandbox = Sandbox::new();
            sandbox.run(&format!("gen {kind} {flags} {counters} --name core --testbench")).exits(0);
            let text = run(&sandbox);
            assert!(text.contains("PASS"), "{kind} {flags}: {text}");
            if flags == LINKS[0] {
                let other = flags.replace("ccsds", "none");
                sandbox.run(&format!("gen {kind} {other} {counters} --name core --out other")).exits(0);
                sandbox.write("core.v", sandbox.read("other/core.v"));
                assert!(run(&sandbox).contains("FAIL"), "{kind}");
            }
        }
    }
}
