//! The inner code on the command line.

use serde_json::{json, Value};

use super::channel::{hiss, noisy, RATES};
use crate::link::line::{bytes, TestLink};
use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

const SHORT: &str = "--link ccsds --n 40 --k 32";

#[test]
fn what_encode_writes_decode_gives_back_at_every_rate_and_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.write("in", "Three messages of 32 bytes each.".repeat(3));
    let formats = ["raw", "s8", "u8", "f32", "bits", "packed", "hex"];
    for (index, format) in formats.into_iter().enumerate() {
        for coding in [
            format!("--inner {}", RATES[index % 5]),
            format!("--inner {} --nrzm --qpsk", RATES[(index + 3) % 5]),
            "--nrzm".into(),
            String::new(),
        ] {
            sandbox.run(&format!("encode {SHORT} {coding} --output-format {format} in line")).exits(0);
            sandbox
                .run(&format!("decode {SHORT} {coding} --format {format} --output-format raw line out"))
                .exits(0);
            assert_eq!(sandbox.read("out"), sandbox.read("in"), "{coding} {format}");
        }
    }
    for flags in ["--inner 1/2 --line-bits 2 --format s8", "--inner 5/6 --soft-bits 1"] {
        sandbox.run(&format!("encode {SHORT} {flags} in line")).exits(0);
        assert_eq!(
            sandbox.run(&format!("encode {SHORT} {flags} --engine hdl in -")).exits(0).stdout,
            sandbox.read("line")
        );
        assert_eq!(
            sandbox.run(&format!("decode {SHORT} {flags} --engine hdl line -")).exits(0).stdout,
            sandbox.read("in")
        );
    }
}

#[test]
fn the_reader_finds_the_level_through_fades_and_spikes_and_the_log_counts_channel_bits() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(1));
    let link = TestLink::new(&format!("{SHORT} --inner 1/2"));
    let sent = link.messages(6, random);
    let mut values = [hiss(100, random), noisy(&link.send(&sent), 0.6, random), hiss(50, random)].concat();
    values[1000] *= 1e20;
    for (first, last) in [(1e-20, 1e-20), (3e4, 1.0)] {
        let gain = |at: usize| first * f32::powf(last / first, at as f32 / 40_000.0);
        sandbox.write(
            "in",
            values
                .iter()
                .enumerate()
                .flat_map(|(at, value)| (value * gain(at)).to_le_bytes())
                .collect::<Vec<_>>(),
        );
        sandbox.run(&format!("decode {} --format f32 --log log in out", link.flags)).exits(0);
        assert_eq!(sandbox.read("out"), bytes(&sent));
        assert!(sandbox.text("log").lines().nth(2).unwrap().ends_with(&format!(",{}", 100 + 16 * 44)));
    }
}

#[test]
fn sim_sends_a_file_over_an_inner_code() {
    let sandbox = Sandbox::new();
    sandbox.write("in", "Some words to send. ".repeat(4));
    for flags in ["--inner 1/2 --nrzm --qpsk --line-bits 2", "--inner 3/4 --soft-bits 1"] {
        let report = sandbox.run(&format!("sim in {SHORT} {flags} --output out --json")).exits(0).json();
        assert_eq!(
            (&report["corrected_symbols"], sandbox.read("out")),
            (&json!(12), sandbox.read("in")),
            "{flags}"
        );
    }
}

#[test]
fn gen_writes_the_ports_and_a_command_that_gives_the_same_core() {
    let sandbox = Sandbox::new();
    let cases = [
        (
            "viterbi --line-bits 2",
            "parallel",
            "s_axis_tdata:8 s_axis_tvalid:1 s_axis_tready:1 m_axis_tdata:1 m_axis_tvalid:1 m_axis_tready:1",
        ),
        ("viterbi --inner 7/8 --soft-bits 3 --rate 1M --mhz 50", "serial", "s_axis_tdata:3 "),
        (
            "receiver --link ccsds --inner 1/2 --qpsk --nrzm --rate 72k --mhz 12",
            "serial",
            "overflow:1 inner_locked:1",
        ),
        (
            "receiver --link dvb --inner 3/4 --rate 2M --mhz 12",
            "parallel",
            "s_axis_tdata:4 s_axis_tvalid:1 m_axis",
        ),
    ];
    for (flags, viterbi, ports) in cases {
        sandbox.run(&format!("gen {flags} --name core --vhdl --fusesoc --litex --amaranth")).exits(0);
        let manifest: Value = serde_json::from_str(&sandbox.text("core.json")).unwrap();
        let port = |port: &Value| format!("{}:{}", port["name"].as_str().unwrap(), port["width"]);
        let listed: Vec<_> = manifest["ports"].as_array().unwrap().iter().map(port).collect();
        assert!(listed.join(" ").contains(ports) && manifest["viterbi"] == viterbi, "{flags}: {manifest}");
        let verilog = sandbox.text("core.v");
        let command = verilog.lines().find_map(|line| line.strip_prefix("// Command: rsfec ")).unwrap();
        sandbox.run(&format!("{command} --out again")).exits(0);
        assert!(sandbox.text("again/core.v") == verilog, "{command}");
    }
}

#[test]
fn ber_finds_the_waterfall_of_the_whole_link() {
    let sandbox = Sandbox::new();
    let report = sandbox
        .run("ber --inner 1/2 --interleave 5 --from 1.5 --to 2.6 --points 2 --words 100 --json")
        .exits(0)
        .json();
    let [low, high] = [0, 1].map(|point| &report["points"][point]);
    assert!(
        low["lost_frames"].as_u64() > Some(15) && high["lost_frames"] == 0 && low["wrong_frames"] == 0,
        "{report}"
    );
    // BPSK's own error rate at that energy for each channel bit.
    assert!((high["input_ber"].as_f64().unwrap() - 0.1039).abs() < 0.002);
    assert!(
        sandbox.text("ber.svg").contains("inner rate 1/2") && sandbox.text("ber.csv").lines().count() == 3
    );
}

#[test]
fn what_makes_no_sense_is_refused_with_the_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("in", [f32::NAN.to_le_bytes(), [0; 4]].concat());
    for (command, reason) in [
        ("gen receiver --inner 1/2", "add --link or --marker"),
        ("gen decoder --viterbi serial", "it is for a link"),
        ("gen receiver --link ccsds --qpsk", "add its rate"),
        ("gen receiver --link ccsds --inner 4/5", "7/8"),
        ("gen receiver --link ccsds --inner 3/4 --line-bits 2", "at rate 1/2 also 2"),
        ("gen receiver --link ccsds --inner 1/2 --soft-bits 9", "use 1 to 8"),
        ("gen receiver --link ccsds --inner 1/2 --rate 90M --mhz 100", "raise --line-bits"),
        ("gen viterbi --qpsk", "does not apply here"),
        ("gen viterbi --lanes 2", "does not apply here"),
        ("gen viterbi --rate 60M --mhz 100", "raise --line-bits"),
        ("decode --format s8 in out", "for the line of a link"),
        ("decode --link ccsds --output-format s8 in out", "not for messages"),
        ("decode --link ccsds --inner 1/2 --format f32 in out", "byte 0: this is no number"),
        ("ber --inner 1/2 --burst 8", "leave out --ebn0 and the link"),
        (
            "build --board icebreaker --out demo --link ccsds --inner 1/2 --line-bits 2 --soft-bits 5",
            "fit a byte",
        ),
    ] {
        sandbox.run(command).refuses(reason);
        assert_eq!(sandbox.names(), ["in"], "{command}");
    }
}
