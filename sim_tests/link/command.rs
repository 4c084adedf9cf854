//! The link flags on the command line.

use serde_json::json;

use super::line::{bytes, invert, noise, packed, slipped, TestLink};
use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

const SHORT: &str = "--link ccsds --n 40 --k 32 --interleave 2";

#[test]
fn both_engines_encode_and_decode_alike_in_every_format() {
    let sandbox = Sandbox::new();
    let cases = [
        (SHORT, "raw"),
        ("--marker b2d --scrambler 2,5:00101 --n 15 --k 11 --m 4 --line-bits 16", "raw"),
        ("--marker 1acffc1d --n 20 --k 16 --m 10 --puncture 1 --line-bits 1", "bits"),
        ("--link ccsds --n 37 --k 33 --line-bits 64", "hex"),
        (SHORT, "packed"),
    ];
    for (flags, format) in cases {
        let link = TestLink::new(flags);
        let symbols = link.messages(3, &mut seeded(1)).concat();
        let width = link.format.code.m().div_ceil(8);
        sandbox.write(
            "in",
            symbols.iter().flat_map(|symbol| symbol.to_le_bytes()[..width].to_vec()).collect::<Vec<_>>(),
        );
        for engine in ["model", "hdl"] {
            let encoded = sandbox.run(&format!(
                "encode {flags} --engine {engine} --output-format {format} in {engine} --json"
            ));
            assert_eq!(encoded.exits(0).json()["frames"], 3);
            let decode = format!(
                "decode {flags} --engine {engine} --format {format} --output-format raw {engine} out"
            );
            sandbox.run(&decode).exits(0);
            assert_eq!(sandbox.read("out"), sandbox.read("in"), "{flags} {engine}");
        }
        assert_eq!(sandbox.read("model"), sandbox.read("hdl"), "{flags}");
    }
}

#[test]
fn the_report_gives_frames_losses_of_lock_polarity_and_skipped_bits() {
    let (sandbox, link, random) = (Sandbox::new(), TestLink::new(SHORT), &mut seeded(2));
    let (sent, period) = (link.messages(7, random), link.format.period());
    // Frame 2 gains a byte, and the capture stops in the middle of the last one.
    let mut line = [noise(101, random), slipped(&link.send(&sent), 2 * period + 40, 8, random)].concat();
    line.truncate(101 + 6 * period + 8 + 203);
    invert(&mut line);
    sandbox.write("in", packed(&line));
    for engine in ["model", "hdl"] {
        let run = sandbox.run(&format!("decode {SHORT} --engine {engine} in out --log log --json"));
        let report = run.exits(1).json();
        let keys = [
            "frames",
            "misframed_frames",
            "lock_losses",
            "inverted",
            "skipped_bits",
            "failed_indices",
            "marker",
        ];
        assert_eq!(
            json!(keys.map(|key| &report[key])),
            json!([6, 0, 1, true, 312, [4, 5], "1acffc1d"]),
            "{engine}"
        );
        assert_eq!(sandbox.read("out")[3 * 64..], bytes(&sent[3..6]));
        assert_eq!(sandbox.text("log").matches("failed").count(), 2);
    }
}

#[test]
fn a_file_without_frames_fails_and_a_short_message_is_filled_up() {
    let sandbox = Sandbox::new();
    sandbox.write("noise", packed(&noise(40_000, &mut seeded(3))));
    sandbox.run("decode --link ccsds noise out --json").exits(1).warns("no frame was found");
    sandbox.pipe("encode --link ccsds - line --json", *b"abc").exits(0).warns("3 of 223 symbols");
    sandbox.run("decode --link ccsds line out").exits(0);
    assert_eq!(sandbox.read("out"), [&b"abc"[..], &[0; 220]].concat());
}

#[test]
fn dvb_goes_through_both_engines() {
    let (sandbox, link) = (Sandbox::new(), TestLink::new("--link dvb"));
    let (sent, [before, after]) = (link.messages(3, &mut seeded(4)), link.format.protocol.fillers());
    sandbox.write("in", bytes(&sent));
    for engine in ["model", "hdl"] {
        sandbox.run(&format!("encode --link dvb --engine {engine} in line")).exits(0);
        assert_eq!(sandbox.read("line"), packed(&link.send(&[&before[..], &sent, &after].concat())));
        sandbox.run(&format!("decode --link dvb --engine {engine} line out")).exits(0);
        assert_eq!(sandbox.read("out"), bytes(&sent));
    }
    sandbox.write("in", [1; 188]);
    sandbox.run("encode --link dvb in line").refuses("packet 0 starts with 01");
}

/// Another maker's transmitter sends nothing to lock on before the first packet.
#[test]
fn decode_gives_the_packets_on_which_a_dvb_receiver_locks() {
    let (sandbox, link, random) = (Sandbox::new(), TestLink::new("--link dvb"), &mut seeded(5));
    let [before, after] = link.format.protocol.fillers();
    for (count, offset, engine) in [(3, 0, "model"), (20, 0, "hdl"), (20, 5, "model"), (70, 900, "model")] {
        let mut sent = link.messages(count, random);
        sent[0] = before[0].clone();
        for fillers in [&[][..], &before] {
            let mut line = [noise(offset, random), link.send(&[fillers, &sent, &after].concat())].concat();
            if offset > 0 {
                invert(&mut line);
            }
            sandbox.write("line", packed(&line));
            sandbox.run(&format!("decode --link dvb --engine {engine} line out")).exits(0);
            assert!(sandbox.read("out") == bytes(&sent), "{count} packets behind {}", fillers.len());
        }
    }
    // From mid-group on, the packets before the next `b8` have no known place in the scrambler's sequence.
    let sent = link.messages(30, random);
    sandbox.write("line", &packed(&link.send(&[&sent[..], &after].concat()))[5 * 204 + 100..]);
    sandbox.run("decode --link dvb line out").exits(0);
    assert!(sandbox.read("out") == bytes(&sent[8..]));
}

#[test]
fn sim_sends_a_file_over_a_link() {
    let sandbox = Sandbox::new();
    sandbox.write("in", "Some words to send. ".repeat(15));
    for (flags, errors) in
        [(SHORT, 40), ("--link dvb", 16), ("--marker 1acffc1d --n 31 --k 27 --m 5 --line-bits 32", 36)]
    {
        let report = sandbox.run(&format!("sim in {flags} --output out --vcd wave --json")).exits(0).json();
        assert_eq!(
            (&report["corrected_symbols"], sandbox.read("out")),
            (&json!(errors), sandbox.read("in")),
            "{flags}"
        );
        assert!(sandbox.text("wave").contains("locked"));
    }
    assert_eq!(sandbox.run(&format!("sim in {SHORT} --errors 9 --json")).exits(1).json()["failed_words"], 10);
}

#[test]
fn gen_writes_the_ports_and_a_command_that_gives_the_same_core() {
    let sandbox = Sandbox::new();
    let cases = [
        ("receiver --link ccsds --line-bits 32 --interleave 4", 4, "s_axis_tdata:32 s_axis_tvalid:1 m_axis_tdata:32 m_axis_tkeep:4 m_axis_tuser:9 m_axis_word_status:28 m_axis_tlast:1 m_axis_tvalid:1 m_axis_tready:1 locked:1 inverted:1 overflow:1"),
        ("transmitter --link dvb --line-bits 2", 1, "s_axis_tdata:8 s_axis_tlast:1 s_axis_tvalid:1 s_axis_tready:1 m_axis_tdata:2 m_axis_tvalid:1 m_axis_tready:1"),
    ];
    for (flags, lanes, ports) in cases {
        sandbox.run(&format!("gen {flags} --name core --vhdl --fusesoc")).exits(0);
        let manifest: serde_json::Value = serde_json::from_str(&sandbox.text("core.json")).unwrap();
        let listed = manifest["ports"].as_array().unwrap().iter().skip(2);
        let listed: Vec<_> =
            listed.map(|port| format!("{}:{}", port["name"].as_str().unwrap(), port["width"])).collect();
        assert_eq!((listed.join(" "), &manifest["lanes"]), (ports.into(), &json!(lanes)));
        assert!(flags.contains(&format!("{} --link {}", manifest["kind"], manifest["link"]).replace('"', "")));
        let verilog = sandbox.text("core.v");
        let command = verilog.lines().find_map(|line| line.strip_prefix("// Command: rsfec ")).unwrap();
        sandbox.run(&format!("{command} --out again")).exits(0);
        assert!(sandbox.text("again/core.v") == verilog, "{command}");
    }
}

#[test]
fn the_line_sets_the_lanes_and_a_rate_the_pace() {
    let lanes = |flags: &str| TestLink::new(flags).receiver.options().lanes;
    let ccsds = [(8, 1), (16, 1), (16, 5), (32, 8), (64, 4), (64, 5)];
    let chosen =
        ccsds.map(|(bits, depth)| lanes(&format!("--link ccsds --line-bits {bits} --interleave {depth}")));
    assert_eq!((chosen, lanes("--marker 47 --code kp4 --line-bits 32")), ([1, 2, 5, 4, 8, 10], 4));
    assert!(TestLink::new("--link ccsds --rate 9600 --mhz 12").receiver.is_small());
}

#[test]
fn what_a_link_cannot_do_is_refused_with_the_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("in", "1a cf ?? 1d");
    for (command, reason) in [
        ("gen receiver --code ccsds", "a receiver needs a link"),
        ("gen decoder --link ccsds", "ask for a receiver or a transmitter"),
        ("gen receiver --scrambler ccsds", "add --link or --marker"),
        ("gen receiver --marker 1", "2 to 16 hexadecimal digits"),
        ("gen receiver --marker +1a", "2 to 16 hexadecimal digits"),
        ("gen receiver --marker ffff", "silent line"),
        ("gen receiver --link ccsds --scrambler pn11", "TAPS:START"),
        ("gen receiver --link ccsds --scrambler 1,9:1111", "from 1 to 4"),
        ("gen receiver --link ccsds --scrambler 1,2:00", "not all of them 0"),
        ("gen receiver --marker eb90 --scrambler pn9 --code kr4", "works on bytes"),
        ("gen receiver --link ccsds --line-bits 12", "use 1, 2, 4, 8, 16, 32, 64 or 128"),
        ("gen receiver --link ccsds --interleave 0", "out of range"),
        ("gen receiver --link ccsds --cut-through", "does not apply to a link"),
        ("gen receiver --link ccsds --line-bits 32 --lanes 2", "which gives 4"),
        ("gen receiver --link ccsds --line-bits 16 --cycles-per-symbol 9", "use --line-bits 8"),
        ("gen receiver --link ccsds --rate 1G --mhz 100", "raise --line-bits"),
        ("gen transmitter --link ccsds --counters", "does not apply here"),
        ("gen receiver --marker 47 --n 7 --k 3 --m 3", "use --line-bits 4"),
        ("gen receiver --link dvb --line-bits 16", "8 or fewer"),
        ("gen receiver --link dvb --interleave 2", "leave out --interleave"),
        ("gen receiver --link dvb --code ccsds", "words of 204"),
        ("gen receiver --link dvb --marker 47", "leave out --marker"),
        ("decode --link ccsds --n 40 --k 8 --zeros after --engine hdl in out", "use the model"),
        ("decode --link ccsds --keep-parity in out", "without parity"),
        ("decode --link ccsds --reverse-bits in out", "--format packed"),
        ("decode --link ccsds --format hex in out", "no erasures"),
        ("sim --link ccsds --erase 2", "only bits"),
        ("build --board icebreaker --out demo --link ccsds --line-bits 1", "--line-bits 8 and one lane"),
    ] {
        sandbox.run(command).refuses(reason);
        assert_eq!(sandbox.names(), ["in"], "{command}");
    }
}
