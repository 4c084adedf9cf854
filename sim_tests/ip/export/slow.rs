//! The Verilog of decoders with `--cycles-per-symbol`, in the outside tools.

use crate::support::exported::Exported;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;

#[test]
#[ignore = "needs Verilator, Icarus and libfec"]
fn the_small_decoder_with_every_option_agrees_with_libfec_in_both_simulators() {
    let exported = Exported::new(&plan(
        "decoder --n 9 --k 5 --poly 0x187 --dual-basis --interleave 2 --erasures --variable-length --strip-parity \
         --error-values --counters --sideband 40 --cycles-per-symbol 200",
    ));
    exported.assert_lint_is_silent();
    exported.assert_agrees_with_libfec("--words 16 --trace trace");
    exported.assert_replays(&["core.v"]);
}

#[test]
#[ignore = "needs Verilator and libfec"]
fn the_small_decoder_agrees_with_libfec_on_every_pattern_of_tiny_codes() {
    for (code, words) in [("--n 7 --k 3", 4096), ("--n 5 --k 2 --erasures --first-root 2", 16384)] {
        let exported = Exported::new(&plan(&format!("decoder {code} --m 3 --cycles-per-symbol 200")));
        assert!(exported.assert_agrees_with_libfec("--words all").contains(&format!(": {words} words")));
    }
}

#[test]
#[ignore = "needs Icarus"]
fn the_testbench_of_a_slow_decoder_passes() {
    for cycles in [3, 99] {
        let sandbox = Sandbox::new();
        sandbox
            .run(&format!(
                "gen decoder --n 15 --k 9 --m 4 --cycles-per-symbol {cycles} --name core --testbench"
            ))
            .exits(0);
        sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0);
        assert!(sandbox.run_tool("vvp -n tb").exits(0).text().starts_with("PASS"));
    }
}
