//! Markers inside the message, markers for several frames, and G.709's frames, which have both.

use rand::Rng;
use rsfec::internals::{manifest, LineBits, TransmitterDriver};
use rsfec::Link;

use super::hardware::assert_equals_the_model;
use super::line::{bits_of, bytes, fill, good, invert, lost, noise, packed, slipped, TestLink};
use super::verilog::assert_is_clean_and_replays;
use crate::support::exported::trace_line;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;
use crate::support::words::seeded;

/// Short frames, to be quick.
const LINKS: [&str; 7] = [
    "--marker 1acffc1d --marker-inside --n 15 --k 11 --m 4 --line-bits 2",
    "--marker 2dd4b871 --marker-inside --scrambler ccsds --n 31 --k 27 --line-bits 16",
    "--marker faf320 --marker-every 3 --scrambler ccsds-long --n 15 --k 11 --m 4 --line-bits 4",
    "--marker eb90 --marker-inside --marker-every 2 --n 20 --k 16",
    "--link otu --n 16 --k 12 --interleave 4 --line-bits 64",
    "--link otu --n 12 --k 8 --line-bits 128",
    "--marker 1acffc1d --scrambler ccsds --n 24 --k 20 --interleave 4 --line-bits 128",
];

#[test]
fn a_frame_is_as_g709_says() {
    let link = TestLink::new("--link otu");
    let line = packed(&link.send(&vec![vec![0; 3824]; 8]));
    assert_eq!(line.len(), 8 * 4080);
    assert_eq!(line[..12], [0xf6, 0xf6, 0xf6, 0x28, 0x28, 0x28, 0xff, 0xff, 0x4e, 0x91, 0x05, 0xd2]);
    assert!(line[..4 * 4080] == line[4 * 4080..] && line[..6] != line[4080..4086]);
    let spelt = Link::custom("f6f6f6282828", "1,3,12,16:1111111111111111").unwrap();
    assert_eq!(spelt.with_marker_inside().unwrap().with_marker_every(4).unwrap(), Link::otu());
    let again = plan(&format!("receiver {}", link.receiver.flags().join(" ")));
    let facts = manifest(&again, "core");
    let facts = ["link", "marker_inside", "marker_every", "interleave"].map(|key| facts[key].to_string());
    assert_eq!(facts, ["\"otu\"", "true", "4", "16"]);
}

#[test]
fn a_receiver_gives_the_models_frames_whatever_befalls_the_line() {
    for (flags, seed) in LINKS.into_iter().zip(1..) {
        let [good, failed, misframed] = assert_equals_the_model(&TestLink::new(flags), 30, seed);
        assert!(good > 0 && failed + misframed > 0, "{flags}");
    }
}

#[test]
fn a_receiver_keeps_up_at_any_offset_and_corrects_the_marker() {
    for (flags, groups) in
        LINKS.map(|flags| (flags, 30)).into_iter().chain([("--link otu --line-bits 64", 3)])
    {
        let (link, random) = (TestLink::new(flags), &mut seeded(2));
        let sent = link.messages(groups * link.format.group(), random);
        let mut line = link.send(&sent);
        line[link.format.period() + 1] ^= 1;
        invert(&mut line);
        let frames = link.receive_in_both(&[fill(0, random.gen_range(0..128)), line].concat());
        assert!(good(&frames) == sent, "{flags}");
        let changed: usize = frames.iter().flat_map(|frame| &frame.words).flatten().sum();
        assert_eq!(changed, usize::from(flags.contains("inside") || flags.contains("otu")), "{flags}");
    }
}

#[test]
fn slips_and_dropouts_give_no_wrong_frame() {
    for flags in [
        "--marker 2dd4b871 --marker-inside",
        "--marker 2dd4b871 --marker-every 2",
        "--link otu --interleave 2",
    ] {
        let (link, random) = (TestLink::new(&format!("--code g709 {flags}")), &mut seeded(3));
        let sent = link.messages(4 * link.format.group(), random);
        let (line, period) = (link.send(&sent), link.format.period());
        for at in [48, 56, 500, period - 100].map(|at| period + at) {
            for change in [-16, -8, -1, 1, 8, 32] {
                let frames = link.receive(&slipped(&line, at, change, random));
                assert!(lost(&sent, &frames, flags) <= 2 * link.format.group(), "{flags}");
            }
        }
    }
    let (link, random) = (TestLink::new("--code g709 --marker 2dd4b871 --marker-inside"), &mut seeded(4));
    let sent = link.messages(3, random);
    let (mut line, period) = (link.send(&sent), link.format.period());
    line[period + 32..2 * period].fill(0);
    assert_eq!(lost(&sent, &link.receive_in_both(&line), "a dropout"), 1);
    // Voyager's frames have a trailer.
    assert_eq!(good(&link.receive_in_both(&link.send_apart(&sent, || noise(32, random)))), sent);
}

#[test]
fn a_transmitter_writes_the_marker_and_leaves_no_gap() {
    for flags in LINKS {
        let (link, transmitter, random) =
            (TestLink::new(flags), plan(&format!("transmitter {flags}")), &mut seeded(5));
        let (mut sent, lanes) = (link.messages(24, random), transmitter.options().lanes);
        sent.iter_mut().for_each(|message| message[0] = 5);
        sent[12][lanes..].fill(0);
        let (mut driver, mut line) = (TransmitterDriver::new(&transmitter), LineBits::default());
        for (index, message) in sent.iter().enumerate() {
            driver.push(if index == 12 { &message[..lanes] } else { message });
        }
        driver.end();
        for cycle in 0..10 * link.format.frame_bits() / link.format.line_bits {
            driver.step(true, true, &mut line, |ports| {
                assert_eq!(ports.m_axis.valid.val(), cycle >= transmitter.latency(), "{flags}: cycle {cycle}")
            });
        }
        while !driver.is_idle() {
            driver.step(random.gen_bool(0.7), random.gen_bool(0.7), &mut line, |_| {});
        }
        assert!(bits_of(&line) == link.send(&sent), "{flags}");
    }
}

#[test]
fn files_come_back_in_whole_groups_and_detect_names_the_link() {
    let (sandbox, link, random) = (Sandbox::new(), TestLink::new("--link otu"), &mut seeded(6));
    let mut sent = link.messages(7, random);
    sent[4][0] = 1;
    sandbox.write("in", bytes(&sent));
    sandbox
        .run("encode --link otu in line --json")
        .exits(0)
        .warns("1 message(s) of zeros")
        .warns("of 1 message(s), which held data");
    sandbox.run("decode --link otu line out").exits(0);
    sent[4][0] = 0xf6;
    sent.push(vec![0; 3824]);
    assert!(sandbox.read("out") == bytes(&sent));
    assert_eq!(sandbox.run("detect line --json").exits(0).json()["decode_flags"], "--link otu");
    sandbox.write("in", [7; 200]);
    sandbox.run(&format!("sim {} --errors 2 in --output out", LINKS[4])).exits(0);
    assert_eq!(sandbox.read("out"), [7; 200]);
}

#[test]
fn a_marker_that_has_no_such_place_is_refused() {
    for (flags, reason) in [
        ("--link dvb --marker-inside", "places its own markers"),
        ("--link ccsds --marker-every 0", "use 1 to 64"),
        ("--marker-every 2", "add --link or --marker"),
        ("--marker b2d --marker-inside", "whole symbols"),
        ("--link otu --interleave 1 --n 10 --k 6", "shorter than a message"),
    ] {
        Sandbox::new().run(&format!("gen receiver {flags}")).refuses(reason);
    }
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn the_verilog_passes_lint_and_its_testbench_and_matches_the_simulator() {
    for flags in [LINKS[0], LINKS[3], LINKS[5]] {
        let (link, random) = (TestLink::new(flags), &mut seeded(7));
        let (mut driver, mut trace) = (link.driver(&link.troubled_line(5, random)), String::new());
        while driver.queued() > 0 {
            driver.step(random.gen_bool(0.9), random.gen_bool(0.9), |ports| trace += &trace_line(ports));
        }
        assert_is_clean_and_replays(&link.receiver, &trace);
        for kind in ["receiver", "transmitter"] {
            let sandbox = Sandbox::new();
            sandbox.run(&format!("gen {kind} {flags} --name core --testbench")).exits(0);
            sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0);
            assert!(sandbox.run_tool("vvp -n tb").text().contains("PASS"), "{kind} {flags}");
        }
    }
}
