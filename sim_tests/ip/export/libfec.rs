//! The exported Verilog against libfec, in Verilator and in Icarus. `scripts/soak` runs the long versions.

use std::path::Path;

use rsfec::cli::plan_of_entry;
use rsfec::internals::bench::List;
use rsfec::internals::{FrameCodec, Plan};

use crate::support::exported::Exported;
use crate::support::latency::with_random_limit;
use crate::support::size;
use crate::support::slow::random_slow_plan;
use crate::support::traffic::{plan, random_plan};
use crate::support::words::{add_errors, hex_lines, random_symbols, seeded};

/// libfec's decoder crashes where a root's exponent times the field's size does not fit an `int`.
fn suits_libfec(plan: &Plan) -> bool {
    let code = plan.code();
    ((code.first_root() + code.parity()) * code.root_step()) << code.m() < 1 << 31
}

/// Checks a core in Verilator, and then plays the same cycles in Icarus.
fn check_in_both(flags: &str, words: usize) {
    let exported = Exported::new(&plan(flags));
    exported.assert_agrees_with_libfec(&format!("--words {words} --trace trace"));
    exported.assert_replays(&["core.v"]);
}

#[test]
#[ignore = "needs Verilator, Icarus and libfec"]
fn the_default_cores_agree_in_both_simulators() {
    check_in_both("decoder", 8);
    check_in_both("encoder", 16);
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn the_widest_cores_agree() {
    for kind in ["decoder", "encoder"] {
        Exported::new(&plan(&format!("{kind} --n 255 --k 247 --lanes 256")))
            .assert_agrees_with_libfec("--words 20");
    }
}

#[test]
#[ignore = "needs Verilator, Icarus and libfec"]
fn every_solver_and_option_agrees_in_both_simulators() {
    for flags in [
        "decoder --solver epibma --lanes 4 --forney shared --error-values",
        "decoder --solver ribm --cut-through --strip-parity --lanes 3",
        "decoder --solver ibm --cut-through --error-values",
        "decoder --solver ibm --strip-parity --sideband 9",
        "decoder --solver euclid --byte-aligned --counters",
        "decoder --erasures --variable-length --lanes 4 --interleave 2",
        "decoder --free-running --variable-parity --strip-parity --lanes 4 --bypass",
        "decoder --puncture 2 --interleave 24 --counters --counter-bits 6",
        "checker --puncture 1 --variable-parity --variable-length --min-length 12 --lanes 3 --free-running",
        "encoder --puncture 1 --variable-parity --interleave 18",
        "decoder --lanes 48 --interleave 3 --counters --erasures",
        "encoder --lanes 32 --interleave 2",
        "encoder --lanes 7",
        "checker --lanes 5",
        "checker --cut-through --interleave 3",
        "checker --cut-through --interleave 2 --lanes 2",
        "encoder --interleave 2 --lanes 2",
        "encoder --programmable",
        "encoder --lanes 8 --variable-length",
    ] {
        check_in_both(&format!("{flags} --n 31 --k 26 --m 5 --first-root 3 --root-step 2"), 60);
    }
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn every_benchmarked_core_agrees() {
    let list = List::read(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/cores.toml"))).unwrap();
    let mut checked = std::collections::HashSet::new();
    for plan in list.cores.iter().map(|entry| plan_of_entry(entry).unwrap()) {
        if checked.insert((plan.kind().to_string(), plan.flags())) {
            Exported::new(&plan).assert_agrees_with_libfec("--words 60");
        }
    }
    assert!(checked.len() > 10);
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn erasure_decoding_agrees_on_every_pattern_of_a_tiny_code_and_on_rs_255_223() {
    let tiny = Exported::new(&plan("decoder --n 7 --k 3 --m 3 --erasures --lanes 7"));
    assert!(tiny.assert_agrees_with_libfec("--words all").contains(": 524288 words"));
    Exported::new(&plan("decoder --code rs255-223 --erasures --lanes 4"))
        .assert_agrees_with_libfec("--words 400");
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn a_file_of_frames_decodes_through_the_verilog() {
    let (plan, random) = (plan("decoder --code ccsds-e8 --variable-length"), &mut seeded(4));
    let codec = FrameCodec::new(plan.code(), 1, true);
    let frames = [(30, 0), (239, 8), (100, 12)].map(|(length, errors)| {
        let mut frame = codec.encode(&random_symbols(length, 8, random));
        add_errors(&mut frame, errors, 8, random);
        frame
    });
    let exported = Exported::new(&plan);
    exported.sandbox.write("frames.hex", hex_lines(&frames, 8));
    assert!(exported.assert_agrees_with_libfec("--frames frames.hex").starts_with("0\n8\nfailed\n"));
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn the_bench_catches_a_core_for_another_code() {
    let exported = Exported::new(&plan("decoder --n 7 --k 3 --m 3"));
    let manifest = exported.sandbox.text("core.json");
    exported.sandbox.write("core.json", manifest.replace("\"first_root\": 0", "\"first_root\": 1"));
    assert!(exported.cosim("--words 20").exits(1).text().contains("MISMATCH"));
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn soak_the_default_decoder() {
    let arguments = format!("--words {} --seed {}", size("SOAK_WORDS", 2000), size("SOAK_SEED", 1));
    print!("{}", Exported::new(&plan("decoder")).assert_agrees_with_libfec(&arguments));
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn soak_a_line_that_cannot_be_stalled() {
    let arguments =
        format!("--gearbox 66 --words {} --seed {}", size("SOAK_WORDS", 2000) / 10, size("SOAK_SEED", 1));
    print!(
        "{}",
        Exported::new(&plan("decoder --code kr4 --lanes 8 --free-running"))
            .assert_agrees_with_libfec(&arguments)
    );
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn soak_random_cores() {
    let (first, count) = (size("SOAK_SEED", 1), size("SOAK_CORES", 12));
    for seed in first..first + count {
        let random = &mut seeded(seed);
        let plan = std::iter::repeat_with(|| random_plan(100, random)).find(suits_libfec).unwrap();
        let plan = if seed % 2 == 0 { with_random_limit(&plan, random) } else { plan };
        let report = Exported::new(&plan).assert_agrees_with_libfec(&format!("--words 300 --seed {seed}"));
        print!("{} {}: {report}", plan.kind(), plan.flags().join(" "));
    }
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn soak_slow_decoders() {
    let (first, count) = (size("SOAK_SEED", 1), size("SOAK_CORES", 12).div_ceil(4));
    for seed in first..first + count {
        let random = &mut seeded(seed);
        let plan =
            std::iter::repeat_with(|| random_slow_plan(60, seed % 3 > 0, random)).find(suits_libfec).unwrap();
        let report = Exported::new(&plan).assert_agrees_with_libfec(&format!("--words 200 --seed {seed}"));
        print!("{plan:?}: {report}");
    }
    let arguments = format!("--words {} --seed {first}", size("SOAK_WORDS", 2000).div_ceil(1000));
    let ccsds = Exported::new(&plan("decoder --code ccsds --cycles-per-symbol 80"));
    print!("{}", ccsds.assert_agrees_with_libfec(&arguments));
}
