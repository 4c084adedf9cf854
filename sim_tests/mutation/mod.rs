//! A slice of `scripts/mutate`.

use std::process::Command;

use crate::support::sandbox::{Run, Sandbox};

fn mutate(arguments: &str) -> Run {
    let mut command = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/mutate"));
    command.args(["--rsfec", env!("CARGO_BIN_EXE_rsfec")]).args(arguments.split(' '));
    Sandbox::new().tool(command)
}

#[test]
#[ignore = "needs yosys, Verilator and libfec"]
fn the_bench_kills_every_mutant_that_matters() {
    let report = mutate("--core erasures --core encoder --each 20").exits(0).text();
    assert!(report.lines().last().unwrap().starts_with("40 mutants"), "{report}");
}

#[test]
#[ignore = "needs yosys, Verilator and libfec"]
fn a_bench_that_sends_nothing_leaves_survivors_that_no_proof_excuses() {
    let report = mutate("--core encoder --each 5 --words 0").exits(1).text();
    assert!(report.ends_with("5 mutants: 0 killed, 0 equivalent, 0 explained, 5 unexplained\n"), "{report}");
}
