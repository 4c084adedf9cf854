//! The exported Verilog of both cores.

use std::fmt::Write;

use rand::Rng;
use rsfec::internals::link::ethernet::model::Block;
use rsfec::internals::link::ethernet::WORD_BITS;
use rsfec::internals::SublayerDriver;

use super::traffic::*;
use crate::link::verilog::assert_is_clean_and_replays;
use crate::support::exported::trace_line;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;
use crate::support::words::seeded;

const CLOCK: &str = "#include \"Vpair.h\"
int main() { Vpair pair; while (!Verilated::gotFinish()) { pair.clk = !pair.clk; pair.eval(); } }\n";

#[test]
#[ignore = "needs Verilator and Icarus"]
fn both_pass_lint_and_match_the_simulator_in_every_cycle() {
    let random = &mut seeded(1);
    let sent = traffic(&[64, 68], 200, random).1;
    let mut line = transmit(&sent, 2);
    damage(&mut line, |word| [3, 7, 9][word % 3], random);
    for (flags, input) in
        [("transmitter --line-bits 64", bits(&sent)), ("receiver --bypass --counters", line)]
    {
        let (plan, mut trace) = (core(flags, 2), String::new());
        let mut driver = SublayerDriver::new(&plan);
        driver.push(&input);
        while !driver.is_hungry() {
            driver.step(random.gen_bool(0.9), |ports| trace += &trace_line(ports));
        }
        assert_is_clean_and_replays(&plan, &trace);
    }
}

#[test]
#[ignore = "needs Icarus"]
fn the_testbenches_pass() {
    for flags in ["transmitter", "transmitter --line-bits 64", "receiver --line-bits 64 --bypass --counters"]
    {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("gen {flags} --link 25g --name core --testbench")).exits(0);
        sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0);
        assert!(sandbox.run_tool("vvp -n tb").exits(0).text().contains("PASS"), "{flags}");
    }
}

/// With the standard's period, and in the module that the manual shows.
#[test]
#[ignore = "needs Verilator"]
fn a_million_blocks_lose_no_frame_and_failed_words_let_no_damaged_one_through() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(2));
    sandbox.run("gen transmitter --link 25g --name fec_tx").exits(0);
    sandbox.run("gen receiver --link 25g --name fec_rx").exits(0);
    let page = include_str!("../../../docs/guide-25g.md");
    sandbox.write("fec.v", page.split("```verilog").nth(1).unwrap().split("```").next().unwrap());
    sandbox.write("pair.v", include_str!("pair.v"));
    sandbox.write("clock.cpp", CLOCK);
    sandbox
        .run_tool("verilator --cc --exe --build --top-module pair pair.v fec.v fec_tx.v fec_rx.v clock.cpp")
        .exits(0);

    let lengths: Vec<_> = (64..=1518).chain([64; 1500]).collect();
    for (count, failing) in [(1_000_000, false), (250_000, true)] {
        let (frames, sent) = traffic(&lengths, count, random);
        let mut errors = vec![0; sent.len() * 66 / WORD_BITS * WORD_BITS];
        damage(
            &mut errors,
            |word| if failing && (word % 8 == 7 || word == 1024) { 8 + word % 40 } else { word % 8 },
            random,
        );
        let delay = vec![0; 66 * plan("transmitter --link 25g").latency()];
        let number =
            |bits: &[u16]| bits.iter().rev().fold(0u128, |number, &bit| number << 1 | u128::from(bit));
        let mut input = String::new();
        for (block, errors) in bits(&sent).chunks(66).zip([delay, errors].concat().chunks(66)) {
            writeln!(input, "{:x} {:x}", number(block), number(errors)).unwrap();
        }
        sandbox.write("in", input);
        sandbox.tool(std::process::Command::new(sandbox.path("obj_dir/Vpair"))).exits(0);
        let block = |line: &str| {
            u128::from_str_radix(line, 16)
                .map(|bits| Block { header: bits as usize & 3, payload: (bits >> 2) as u64 })
                .unwrap()
        };
        let passed = frames_in(&sandbox.text("out").lines().map(block).collect::<Vec<_>>());
        assert!(is_among(&passed, &frames));
        assert!(
            if failing {
                (70..90).contains(&(100 * passed.len() / frames.len()))
            } else {
                passed.len() == frames.len()
            },
            "{} of {}",
            passed.len(),
            frames.len()
        );
    }
}
