//! The wrappers for Amaranth and LiteX, in those frameworks.

use serde_json::{json, Value};

use super::wrappers::CORES;
use crate::support::sandbox::Sandbox;

fn unwrap_amaranth(sandbox: &Sandbox, arguments: &str) {
    sandbox.write("unwrap.py", include_str!("unwrap_amaranth.py"));
    sandbox.run_tool(&format!("python3 unwrap.py {arguments}")).exits(0);
    sandbox.run_tool("yosys -q -p 'read_rtlil outer.il; proc; write_verilog outer.v'").exits(0);
}

fn assert_bench_passes(sandbox: &Sandbox, sources: &str) {
    sandbox.run_tool(&format!("iverilog -g2012 -o tb {sources} core.v")).exits(0);
    let text = sandbox.run_tool("vvp -n tb").exits(0).text();
    assert!(text.starts_with("PASS"), "{text}");
}

#[test]
#[ignore = "needs amaranth, yosys and iverilog"]
fn the_amaranth_component_passes_the_testbench() {
    for flags in CORES {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("gen {flags} --name core --amaranth")).exits(0);
        sandbox.run(&format!("gen {flags} --name outer --testbench")).exits(0);
        unwrap_amaranth(&sandbox, "");
        assert_bench_passes(&sandbox, "outer_tb.v outer.v");
    }
}

#[test]
#[ignore = "needs amaranth, yosys and iverilog"]
fn the_amaranth_component_starts_clean_in_a_domain_with_no_reset() {
    let sandbox = Sandbox::new();
    sandbox.run("gen decoder --n 15 --k 11 --m 4 --name core --amaranth").exits(0);
    unwrap_amaranth(&sandbox, "--reset-less");
    sandbox.write("bench.v", include_str!("power_up.v"));
    assert_bench_passes(&sandbox, "bench.v outer.v");
}

#[test]
#[ignore = "needs amaranth, amaranth-boards and yosys"]
fn the_amaranth_component_elaborates_on_boards_with_and_without_a_reset() {
    let sandbox = Sandbox::new();
    sandbox.run("gen decoder --n 7 --k 5 --m 3 --name core --amaranth").exits(0);
    sandbox.write("platforms.py", include_str!("amaranth_platforms.py"));
    sandbox.run_tool("python3 platforms.py").exits(0);
    for board in ["ICEBreakerPlatform", "ULX3S_85F_Platform"] {
        sandbox.run_tool(&format!("sh -c 'cd {board} && yosys -q top.ys'")).exits(0);
    }
}

fn build_soc(sandbox: &Sandbox, flags: &str) {
    sandbox.run(&format!("gen {flags} --name core --litex")).exits(0);
    sandbox.write("litex_soc.py", include_str!("litex_soc.py"));
    sandbox.run_tool("python3 litex_soc.py").exits(0);
}

/// The frames that come out of an SoC, and its CSRs after a snapshot and after a clear.
fn run_host(sandbox: &Sandbox, input: &[u8]) -> Value {
    sandbox.write("in.bin", input);
    sandbox.write("litex_host.py", include_str!("litex_host.py"));
    let log = sandbox.run_tool("python3 litex_host.py").exits(0).text();
    assert!(log.contains("PASS=1"), "{log}");
    serde_json::from_slice(&sandbox.read("out.json")).unwrap()
}

#[test]
#[ignore = "needs litex and iverilog"]
fn the_litex_module_passes_the_testbench() {
    for flags in CORES {
        let (sandbox, flags) =
            (Sandbox::new(), flags.replace(" --counters", "").replace(" --counter-bits 8", ""));
        build_soc(&sandbox, &flags);
        sandbox.run(&format!("gen {flags} --name outer --testbench")).exits(0);
        assert_bench_passes(&sandbox, "outer_tb.v soc/gateware/outer.v");
    }
}

#[test]
#[ignore = "needs litex, cocotb and iverilog"]
fn a_litex_soc_reads_the_counters_over_its_bus() {
    let sandbox = Sandbox::new();
    build_soc(&sandbox, "decoder --n 20 --k 16 --counters --strip-parity");
    let mut words = [0; 4 * 20];
    (words[3], words[22], words[25]) = (7, 1, 1);
    words[60..64].copy_from_slice(&[9, 8, 7, 1]);
    let (result, zeros) = (run_host(&sandbox, &words), [0; 16]);
    assert_eq!(result["frames"], json!([zeros, zeros, zeros, words[60..76]]));
    let names = [
        "words",
        "failed_words",
        "corrected_words",
        "corrected_symbols",
        "corrected_bits",
        "histogram0",
        "histogram1",
        "histogram2",
    ];
    let [before, after] =
        [0, 1].map(|reading| json!(names.map(|name| &result["readings"][reading][format!("fec_{name}")])));
    assert_eq!((before, after), (json!([4, 1, 2, 3, 5, 1, 1, 1]), json!(vec![0; 8])));
}

#[test]
#[ignore = "needs litex, cocotb and iverilog"]
fn a_litex_soc_reads_a_receivers_lock_state() {
    let (sandbox, flags) = (Sandbox::new(), "--n 20 --k 16 --marker 1acffc1d --scrambler ccsds");
    build_soc(&sandbox, &format!("receiver {flags} --counters"));
    let messages: Vec<Vec<u8>> = (0..40).map(|index| vec![index; 16]).collect();
    let line = sandbox.pipe(&format!("encode - - {flags}"), messages.concat()).exits(0).stdout;
    let inverted: Vec<u8> = line.iter().map(|byte| !byte).collect();
    let status = |result: &Value| [0, 1].map(|reading| result["readings"][reading]["fec_status"].clone());

    // The bits of the status are locked, inverted and overflow.
    let result = run_host(&sandbox, &inverted[..4 * 24 + 8]);
    assert_eq!((&result["frames"], status(&result)), (&json!(messages[..4]), [json!(3), json!(3)]));
    assert_eq!(result["readings"][0]["fec_words"], 4);
    sandbox.write("stalled", "");
    assert_eq!(status(&run_host(&sandbox, &line)), [5, 1]);
}

#[test]
#[ignore = "needs amaranth, yosys and iverilog"]
fn the_amaranth_components_of_a_link_pass_their_testbenches() {
    for kind in ["receiver", "transmitter"] {
        let (sandbox, flags) = (Sandbox::new(), format!("{kind} --n 20 --k 16 --marker 1acffc1d"));
        sandbox.run(&format!("gen {flags} --name core --amaranth")).exits(0);
        sandbox.run(&format!("gen {flags} --name outer --testbench")).exits(0);
        unwrap_amaranth(&sandbox, "");
        assert_bench_passes(&sandbox, "outer_tb.v outer.v");
    }
}

#[test]
#[ignore = "needs amaranth and litex"]
fn an_input_that_nothing_drives_keeps_every_symbol_and_the_codes_own_parity() {
    const SCRIPT: &str = "import sys, types, amaranth, core_amaranth, core_litex
litex = core_litex.Encoder(types.SimpleNamespace(add_source=str)).sink
payload = amaranth.Signal(core_amaranth.Input)
init = core_amaranth.Input.from_bits(payload.as_value().init)
print(getattr(litex, sys.argv[1]).reset.value, getattr(init, sys.argv[1]))";
    // The generator is (x + 1)(x + 2) = x² + 3x + 2.
    for (flags, field, value) in [
        ("--variable-length --lanes 2", "keep", 3),
        ("--variable-parity", "parity", 2),
        ("--programmable", "generator", 0x32),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .run(&format!("gen encoder --n 15 --k 13 --m 4 {flags} --name core --litex --amaranth"))
            .exits(0);
        sandbox.write("defaults.py", SCRIPT);
        assert_eq!(
            sandbox.run_tool(&format!("python3 defaults.py {field}")).exits(0).text(),
            format!("{value} {value}\n")
        );
        // Python 3.9 has no `|` between types.
        assert!(!sandbox.text("core_amaranth.py").contains("| None"));
    }
}
