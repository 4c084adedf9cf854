use crate::support::sandbox::{Run, Sandbox};
use crate::support::traffic::random_plan;
use crate::support::words::seeded;

/// Between them, every kind and option.
const CORES: [&str; 13] = [
    "decoder --n 20 --k 14 --lanes 4 --interleave 2 --erasures --variable-length --strip-parity --error-values \
     --counters --sideband 70 --poly 0x187 --dual-basis",
    "decoder --n 21 --k 16 --m 10 --lanes 2 --cut-through --byte-aligned --error-values",
    "encoder --n 12 --k 7 --poly 0x187 --dual-basis --programmable --variable-length --sideband 1",
    "checker --n 15 --k 11 --m 4 --lanes 16 --counters",
    "decoder --n 15 --k 9 --m 4 --lanes 2 --free-running --variable-length --min-length 9 --strip-parity --bypass \
     --counters --counter-bits 5 --no-histogram",
    "decoder --n 12 --k 4 --m 8 --interleave 17 --variable-parity --puncture 2 --bypass --error-values",
    "encoder --n 9 --k 4 --m 4 --interleave 17 --variable-parity --puncture 2 --free-running",
    "checker --n 15 --k 9 --m 4 --lanes 4 --variable-length --variable-parity --puncture 2",
    "decoder --n 20 --k 19 --counters --counter-bits 1",
    "decoder --n 60 --k 52 --m 6 --forney shared --max-latency 70",
    "decoder --n 60 --k 52 --m 6 --lanes 3 --forney shared --max-latency 38 --family xilinx",
    "decoder --n 50 --k 40 --m 6 --lanes 9 --forney shared --max-latency 48 --counters",
    "encoder --n 100 --k 69 --lanes 11 --puncture 3",
];

fn generated(flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("gen {flags} --name core --testbench")).exits(0);
    sandbox
}

fn in_icarus(sandbox: &Sandbox) -> Run {
    assert_eq!(sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0).stderr, "");
    sandbox.run_tool("vvp -n tb")
}

fn in_verilator(sandbox: &Sandbox) -> Run {
    sandbox.run_tool("verilator --binary -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' core_tb.v core.v").exits(0);
    sandbox.run_tool("env obj_dir/Vcore_tb")
}

#[track_caller]
fn assert_passes(run: Run, flags: &str) {
    assert!(run.status == Some(0) && run.text().starts_with("PASS"), "{flags}: {}{}", run.text(), run.stderr);
}

#[track_caller]
fn assert_fails(run: Run, reason: &str) {
    let text = run.text();
    assert!(
        run.status != Some(0) && text.contains(&format!("FAIL: {reason}")) && !text.contains("PASS"),
        "{text}"
    );
}

/// Puts `core.v` behind a module of the same name, which passes `port` on as `faulty`.
fn damage(sandbox: &Sandbox, port: &str, faulty: &str) {
    let manifest: serde_json::Value = serde_json::from_slice(&sandbox.read("core.json")).unwrap();
    let (mut declarations, mut connections, mut inner) = (Vec::new(), Vec::new(), String::new());
    for entry in manifest["ports"].as_array().unwrap() {
        let (name, top) = (entry["name"].as_str().unwrap(), entry["width"].as_u64().unwrap() - 1);
        declarations.push(format!("{} wire [{top}:0] {name}", entry["direction"].as_str().unwrap()));
        connections.push(format!(".{name}({})", if name == port { "good" } else { name }));
        if name == port {
            inner = format!("wire [{top}:0] good; assign {port} = {faulty};");
        }
    }
    let (declarations, connections) = (declarations.join(", "), connections.join(", "));
    let core = sandbox.text("core.v").replace("module core ", "module healthy ");
    sandbox.write(
        "core.v",
        format!("{core}module core({declarations}); {inner} healthy inner({connections}); endmodule\n"),
    );
}

#[test]
fn the_same_command_writes_the_same_files() {
    let (first, second) = (generated(CORES[0]), generated(CORES[0]));
    assert_eq!(first.names(), ["core.json", "core.v", "core_tb.v", "core_tb_in.hex", "core_tb_out.hex"]);
    assert!(first.names().iter().all(|name| first.read(name) == second.read(name)));
}

#[test]
#[ignore = "needs iverilog"]
fn every_kind_and_option_passes_in_icarus() {
    let random = &mut seeded(1);
    let plans = (0..12)
        .map(|_| random_plan(20, random))
        .map(|plan| format!("{} {}", plan.kind(), plan.flags().join(" ")));
    for flags in plans.chain(CORES.map(String::from)) {
        assert_passes(in_icarus(&generated(&flags)), &flags);
    }
}

#[test]
#[ignore = "needs verilator"]
fn it_passes_and_fails_in_verilator() {
    for flags in [CORES[0], CORES[2]] {
        assert_passes(in_verilator(&generated(flags)), flags);
    }
    let sandbox = generated(CORES[3]);
    damage(&sandbox, "m_axis_tuser", "good & 2'b10");
    assert_fails(in_verilator(&sandbox), "a wrong output beat");
}

#[test]
#[ignore = "needs iverilog"]
fn a_damaged_core_fails() {
    for (port, faulty, reason) in [
        ("m_axis_tdata", "good & ~8'h20", "a wrong output beat"),
        ("m_axis_tdata", "'bx", "a wrong output beat"),
        ("m_axis_tuser", "good & ~1", "a wrong output beat"),
        ("m_axis_tuser", "good & ~2", "a wrong output beat"),
        ("m_axis_tkeep", "~0", "a wrong output beat"),
        ("m_axis_tlast", "0", "a wrong output beat"),
        ("m_axis_tvalid", "0", "no output"),
        ("m_axis_tvalid", "1'bz", "an unknown handshake"),
        ("s_axis_tready", "0", "less than the full rate"),
        ("s_axis_tready", "!rst", "a wrong output beat"),
        ("s_axis_tready", "good | rst", "a handshake during reset"),
        ("counters_corrected_bits", "good + 1", "a wrong counters_corrected_bits"),
    ] {
        let sandbox = generated("decoder --n 15 --k 11 --m 4 --lanes 2 --counters");
        damage(&sandbox, port, faulty);
        assert_fails(in_icarus(&sandbox), reason);
    }
}

#[test]
#[ignore = "needs iverilog"]
fn a_core_of_another_code_or_missing_vectors_fail() {
    let sandbox = generated("encoder --n 15 --k 11 --m 4");
    sandbox.write("core.v", generated("encoder --n 15 --k 11 --m 4 --first-root 1").read("core.v"));
    assert_fails(in_icarus(&sandbox), "a wrong output beat");
    std::fs::remove_file(sandbox.path("core_tb_out.hex")).unwrap();
    assert_fails(in_icarus(&sandbox), "cannot open the vectors");
}

#[test]
#[cfg(target_os = "linux")]
fn the_vectors_of_a_deep_frame_fit_in_little_memory() {
    let mut limited = std::process::Command::new("sh");
    let script = "ulimit -d 100000; exec \"$0\" gen decoder --n 60 --k 58 --interleave 256 --testbench";
    limited.args(["-c", script, env!("CARGO_BIN_EXE_rsfec")]);
    Sandbox::new().tool(limited).exits(0);
}

#[test]
#[ignore = "needs verilator"]
fn verilator_takes_the_core_beside_files_with_and_without_a_timescale() {
    let sandbox = generated("encoder --n 7 --k 5 --m 3");
    for timescale in ["", "`timescale 1ns / 1ps\n"] {
        sandbox.write("user.v", format!("{timescale}module user; endmodule\n"));
        for files in ["core.v user.v", "user.v core.v"] {
            sandbox.run_tool(&format!("verilator --lint-only -Wno-MULTITOP {files}")).exits(0);
        }
    }
}
