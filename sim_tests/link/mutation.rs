//! Mutants of the link stages and the Viterbi decoders, against the simulator's traces. `scripts/mutate-links` runs all.

use std::env::{join_paths, split_paths, var_os};
use std::process::Command;

use rand::Rng;
use rsfec::internals::{tools, Plan};

use super::hardware::assert_receives_as_the_model;
use super::inner::hardware::decode;
use super::line::TestLink;
use super::soak::{damaged_line, worn_markers};
use super::verilog::reset_line;
use crate::support::exported::{trace_line, Exported};
use crate::support::size;
use crate::support::traffic::plan;
use crate::support::words::{random_symbols, seeded};

const WORN_MARKERS: usize = 400;

/// With the bursts in a receiver's trace. CI runs the first two.
const CORES: [(&str, usize); 6] = [
    ("receiver --marker 1acffc1d --scrambler ccsds --nrzm --n 15 --k 11 --m 4 --line-bits 4", 200),
    ("viterbi --inner 3/4 --soft-bits 3 --viterbi serial", 0),
    ("viterbi --line-bits 2 --soft-bits 2", 0),
    ("receiver --link otu --n 16 --k 12 --interleave 2 --line-bits 16", 50),
    ("receiver --link ax100", 25),
    ("receiver --link dvb", 3),
];

/// A damaged line and worn markers, which the model checks, and after a reset, one whose sink is so slow that frames are lost.
fn receiver_trace(link: &TestLink, bursts: usize) -> String {
    let (random, reset) = (&mut seeded(1), reset_line(&link.receiver));
    let worn = if link.is_dvb() { 0 } else { WORN_MARKERS };
    let line = [damaged_line(link, bursts, random), worn_markers(link, worn, random)].concat();
    let mut trace = reset.clone();
    assert_receives_as_the_model(link, &line, random, |ports| trace += &trace_line(ports));
    trace += &reset;
    let mut driver = link.driver(&damaged_line(link, bursts.div_ceil(3), random));
    let beats = driver.queued();
    while driver.queued() > 0 {
        let chance = [1.0, 0.3, 0.0, 0.5, 1.0][(5 * (beats - driver.queued()) / beats) as usize];
        driver.step(true, random.gen_bool(chance), |ports| trace += &trace_line(ports));
    }
    trace
}

/// Random values at full rate, and after a reset, with stalls.
fn viterbi_trace(plan: &Plan) -> String {
    let (inner, random, mut trace) = (plan.viterbi().unwrap(), &mut seeded(1), String::new());
    for pauses in [false, true] {
        trace += &reset_line(plan);
        let values = random_symbols(inner.flush_values() + 600, inner.soft_bits, random);
        decode(plan, &values, pauses, |ports| trace += &trace_line(ports));
    }
    trace
}

/// A line for each mutant.
fn fates(plan: &Plan, trace: &str, seed: &str) -> String {
    let sandbox = Exported::new(plan).sandbox;
    let names: Vec<_> = plan.ports().values().into_iter().map(|port| port.name).collect();
    sandbox.write("trace", format!("{}\n{trace}", names.join(" ")));
    let yosys = tools::find("yosys").unwrap();
    let path =
        split_paths(&var_os("PATH").unwrap()).chain(yosys.parent().map(Into::into)).collect::<Vec<_>>();
    let mut command = Command::new("python3");
    command.env("PATH", join_paths(path).unwrap());
    command.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/sim_tests/mutation/replay.py")]);
    command.args([&size("MUTATE_EACH", 20).to_string(), seed]);
    sandbox.tool(command).exits(0).text()
}

#[test]
#[ignore = "needs yosys and Verilator"]
fn the_traces_kill_two_mutants_in_three() {
    let (mut all, mut all_killed) = (0, 0);
    for (flags, bursts) in CORES.into_iter().take(size("MUTATE_CORES", 2) as usize) {
        let plan = plan(flags);
        let trace = match flags.strip_prefix("receiver ") {
            Some(flags) => receiver_trace(&TestLink::new(flags), bursts),
            None => viterbi_trace(&plan),
        };
        let fates = fates(&plan, &trace, &format!("{} {flags}", size("MUTATE_SEED", 1)));
        let (killed, survivors): (Vec<_>, Vec<_>) =
            fates.lines().partition(|fate| fate.starts_with("killed"));
        let (count, cycles) = (killed.len() + survivors.len(), trace.lines().count());
        println!("{flags}: {} of {count} killed in {cycles} cycles", killed.len());
        survivors.iter().for_each(|survivor| println!("    {survivor}"));
        (all, all_killed) = (all + count, all_killed + killed.len());
    }
    assert!(all > 0 && 3 * all_killed >= 2 * all, "{all_killed} of {all} killed");
}
