//! GomSpace's frames of any length.

use rand::Rng;
use rsfec::internals::link::ax100::header;
use rsfec::internals::{LineBits, Marker, Scrambler, TransmitterDriver};

use super::hardware::assert_receives_as_the_model;
use super::line::{add_bit_errors, bits_of, bytes, fill, good, invert, lost, noise, packed, slipped};
use super::line::{Bits, Message, TestLink};
use super::verilog::assert_is_clean_and_replays;
use crate::support::exported::trace_line;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;
use crate::support::words::{random_symbols, seeded};

/// Bits of the marker and the header.
const LEAD: usize = 56;

fn messages(lengths: &[usize], random: &mut impl Rng) -> Vec<Message> {
    lengths.iter().map(|&length| random_symbols(length, 8, random)).collect()
}

fn set_header(frame: &mut [u16], header: u32) {
    (0..24).for_each(|bit| frame[32 + bit] = (header >> (23 - bit) & 1) as u16);
}

pub fn troubled_line(link: &TestLink, frames: usize, random: &mut impl Rng) -> Bits {
    let mut line = Vec::new();
    for _ in 0..frames {
        let length =
            [1, 222, 223, 223, random.gen_range(1..40), random.gen_range(1..224)][random.gen_range(0..6)];
        let mut sent = messages(&[length], random);
        if random.gen_bool(0.1) {
            sent[0].fill(0);
        }
        let mut frame = link.send(&sent);
        let spread = [LEAD + 40, frame.len() - 130][random.gen_range(0..2)];
        let at = random.gen_range(0..spread);
        match random.gen_range(0..12) {
            0 | 1 => {
                frame = slipped(&frame, at, [-128, -16, -8, -1, 1, 8, 24][random.gen_range(0..7)], random)
            }
            2 => invert(&mut frame[at..]),
            3 => add_bit_errors(&mut frame[..32], 0.07, random),
            4 => add_bit_errors(&mut frame[32..LEAD], 0.15, random),
            5 => frame[at..].fill(0),
            6 => frame.truncate(at),
            7 => set_header(&mut frame, header(length as u32 + 34) ^ 0x1001),
            _ => {}
        }
        let rate = 16.0 / frame.len() as f64 * [0.0, 0.3, 1.0][random.gen_range(0..3)];
        add_bit_errors(&mut frame, rate.min(0.1), random);
        if random.gen_bool(0.2) {
            invert(&mut frame);
        }
        let gap = [0, 0, random.gen_range(0..9), random.gen_range(0..300)][random.gen_range(0..4)];
        line.extend(if random.gen() { noise(gap, random) } else { fill(0xaa, gap) });
        line.extend(frame);
    }
    line
}

#[test]
fn a_frame_starts_as_those_on_the_air_do() {
    assert_eq!([header(83), header(168)], [0x0a5053, 0x88b0a8]);
    let line = packed(&TestLink::new("--link ax100").send(&[vec![0; 51]]));
    assert_eq!(line[..10], [0x93, 0x0b, 0x51, 0xde, 0x0a, 0x50, 0x53, 0xff, 0x48, 0x0e]);
    assert_eq!(line.len(), 7 + 83);
    // The hardware looks at one marker in each beat.
    assert!((1..8).all(|bits| !Marker::AX100.can_recur_after(bits)));
}

#[test]
fn a_header_survives_three_wrong_bits_and_any_flags_but_not_four() {
    let (link, random) = (TestLink::new("--link ax100"), &mut seeded(1));
    let (mut line, mut arriving) = (Vec::new(), Vec::new());
    for wrong in (0..5).cycle().take(300) {
        let sent = messages(&[random.gen_range(1..9)], random);
        let mut frame = link.send(&sent);
        set_header(&mut frame, header(random.gen_range(0..16) << 8 | (sent[0].len() as u32 + 32)));
        rand::seq::index::sample(random, 24, wrong).iter().for_each(|bit| frame[32 + bit] ^= 1);
        line.extend(frame);
        arriving.extend(sent.into_iter().filter(|_| wrong < 4));
    }
    let frames = link.receive_in_both(&line);
    assert_eq!(good(&frames), arriving);
    assert_eq!(link.receive(&line).iter().map(|frame| frame.source.missing).sum::<usize>(), 59);
}

#[test]
fn the_hardware_gives_the_models_frames_whatever_befalls_the_line() {
    let widths =
        [("", 200), ("--line-bits 1 --nrzm", 20), ("--line-bits 2", 20), ("--line-bits 4 --counters", 30)];
    for ((flags, count), seed) in widths.into_iter().chain([("--cycles-per-symbol 14", 12)]).zip(1..) {
        let (link, random) = (TestLink::new(&format!("--link ax100 {flags}")), &mut seeded(seed));
        let line = troubled_line(&link, count, random);
        let [good, failed, misframed] = assert_receives_as_the_model(&link, &line, random, |_| {});
        assert!(good > 0 && failed + misframed > 0, "{flags}");
    }
}

#[test]
fn a_receiver_keeps_up_with_any_mix_of_lengths() {
    let mix =
        [&[1; 60][..], &[223], &[1; 40], &[223, 1].repeat(8), &[223, 223, 1, 1, 1, 9].repeat(4)].concat();
    for (flags, lengths) in
        [("", &mix[..]), ("--line-bits 4", &mix[40..110]), ("--cycles-per-symbol 14", &mix[50..80])]
    {
        let (link, random) = (TestLink::new(&format!("--link ax100 {flags}")), &mut seeded(2));
        let sent = messages(lengths, random);
        let mut line = Vec::new();
        for message in sent.chunks(1) {
            let mut frame = link.send(message);
            (0..16).for_each(|byte| frame[LEAD + 16 * byte] ^= 1);
            line.extend(frame);
        }
        assert_eq!(good(&link.receive_in_both(&line)), sent, "{flags}");
    }
}

#[test]
fn a_full_frame_has_the_stated_latency_and_a_slow_sink_costs_whole_frames() {
    let (link, random) = (TestLink::new("--link ax100"), &mut seeded(3));
    let sent = messages(&[&[223][..], &[1; 70], &[200, 3, 90].repeat(12)].concat(), random);
    let (mut driver, mut cycles) = (link.driver(&link.send(&sent)), 0);
    while !driver.ports().m_axis.valid.val() {
        driver.step(true, false, |_| {});
        cycles += 1;
    }
    assert_eq!(cycles, (link.format.period() + LEAD) / 8 - 1 + link.receiver.latency());
    while driver.queued() > 0 {
        let chance = if driver.queued() > 5000 { 0.0 } else { 0.3 };
        driver.step(true, random.gen_bool(chance), |_| {});
    }
    driver.finish();
    let frames = driver.frames.make_contiguous();
    assert!(driver.overflows > 0 && frames.iter().all(|frame| frame.is_good()));
    assert_eq!(lost(&sent, frames, "a slow sink"), driver.overflows);
}

#[test]
fn fill_dropouts_slips_and_wrong_lengths_give_no_wrong_frame() {
    let (link, random) = (TestLink::new("--link ax100"), &mut seeded(4));
    for length in [1, 100, 221, 223] {
        for sent in [messages(&[length, 9], random), vec![vec![0; length], vec![7]]] {
            let (frame, next) = (link.send(&sent[..1]), link.send(&sent[1..]));
            let mut damaged: Vec<Bits> = Vec::new();
            for at in [LEAD, LEAD + 8, LEAD + 43] {
                damaged.extend(
                    [0, 0x55, 0xff].map(|byte| [&frame[..at], &fill(byte, frame.len() - at)].concat()),
                );
                damaged.extend(
                    [-64, -16, -8, -3, -1, 1, 8, 40].map(|change| slipped(&frame, at, change, random)),
                );
            }
            for extra in (1..5).filter(|extra| length + extra <= 223) {
                let mut overlong = [frame.clone(), noise(8 * extra, random)].concat();
                set_header(&mut overlong, header((length + 32 + extra) as u32) ^ 0x10101);
                damaged.push(overlong);
            }
            for (case, frame) in damaged.into_iter().enumerate() {
                let line = [frame, next.clone(), fill(0, 99)].concat();
                lost(&sent, &link.receive(&line), &format!("length {length}, case {case}"));
            }
        }
    }
    let idle = [&link.send(&[vec![0; 223]])[..LEAD], &fill(0x55, 4000)].concat();
    assert!(link.receive_in_both(&idle).is_empty());
}

#[test]
fn only_a_full_word_with_no_marker_behind_it_is_misframed_for_a_corrected_end() {
    let (link, random) = (TestLink::new("--link ax100"), &mut seeded(5));
    for (length, gap, is_good) in [(222, 50, true), (1, 50, true), (223, 0, true), (223, 50, false)] {
        let mut frame = link.send(&messages(&[length], random));
        for at in [LEAD, frame.len() - 9, frame.len() - 1] {
            frame[at] ^= 1;
        }
        let frames = link.receive_in_both(&[frame, fill(0xaa, gap), link.send(&[vec![1]])].concat());
        assert_eq!((frames[0].is_good(), frames[0].misframed), (is_good, !is_good), "{length}, {gap}");
    }
}

#[test]
fn behind_a_faint_marker_only_a_good_frame_counts() {
    let (link, random) = (TestLink::new("--link ax100"), &mut seeded(6));
    for (wrong_digits, is_ruined, expected) in [(2, false, 1), (2, true, 0), (1, true, 1)] {
        let mut frame = link.send(&messages(&[60], random));
        (0..wrong_digits).for_each(|digit| frame[16 * digit] ^= 1);
        add_bit_errors(&mut frame[LEAD..], if is_ruined { 0.2 } else { 0.0 }, random);
        assert_eq!(link.receive_in_both(&[frame, noise(99, random)].concat()).len(), expected);
    }
}

#[test]
fn a_transmitter_gives_the_models_line() {
    for flags in ["--link ax100", "--link ax100 --line-bits 2 --nrzm", "--link ax100 --inner 3/4"] {
        let (link, transmitter, random) =
            (TestLink::new(flags), plan(&format!("transmitter {flags}")), &mut seeded(7));
        let sent = messages(&[&[223, 223, 100][..], &[1; 20], &[223, 2]].concat(), random);
        let (mut driver, mut line) = (TransmitterDriver::new(&transmitter), LineBits::default());
        sent.iter().for_each(|message| driver.push(message));
        driver.end();
        for cycle in 0..900 {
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
fn files_keep_their_lengths_and_detect_names_the_link() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(8));
    sandbox.write("in", "01\n02 03 04\n".repeat(2));
    for engine in ["model", "hdl"] {
        sandbox.run(&format!("encode --link ax100 --format hex --engine {engine} in line")).exits(0);
        let lengths: Vec<_> =
            sandbox.text("line").lines().map(|row| row.replace(' ', "").len() / 2).collect();
        assert_eq!(lengths, [40, 42, 40, 42]);
        sandbox.run(&format!("decode --link ax100 --format hex --engine {engine} line out")).exits(0);
        assert_eq!(sandbox.text("out").replace(' ', ""), "01\n020304\n".repeat(2));
    }
    sandbox.write("in", bytes(&messages(&[223, 223, 223, 30], random)));
    for flags in ["--nrzm --inner 1/2", "--variable-length --format raw", ""] {
        sandbox.run(&format!("encode --link ax100 {flags} in line")).exits(0);
        sandbox.run(&format!("decode --link ax100 {flags} line out")).exits(0);
        assert!(sandbox.read("out") == sandbox.read("in"), "{flags}");
    }
    assert_eq!(sandbox.run("detect line --json").exits(0).json()["decode_flags"], "--link ax100");
    sandbox.run("sim --link ax100 --errors 16 in --output out").exits(0);
    assert!(sandbox.read("out") == sandbox.read("in"));
    sandbox.write("in", bytes(&[Scrambler::CCSDS.symbols(223, 8)]));
    sandbox.run("encode --link ax100 in line").refuses("would not give message 0 back");
}

#[test]
fn what_an_ax100_does_not_have_is_refused() {
    for (flags, reason) in [
        ("--interleave 2", "one word of RS(255,223)"),
        ("--code dvb", "one word of RS(255,223)"),
        ("--line-bits 16", "--line-bits 8 or less"),
        ("--scrambler none", "its own marker and scrambler"),
        ("--min-length 50", "does not apply to a link"),
    ] {
        Sandbox::new().run(&format!("gen receiver --link ax100 {flags}")).refuses(reason);
    }
    let slow = plan("receiver --link ax100 --rate 9600 --mhz 12");
    assert!(slow.is_small());
    assert_eq!(plan(&format!("receiver {}", slow.flags().join(" "))).flags(), slow.flags());
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn the_verilog_passes_lint_and_its_testbench_and_matches_the_simulator() {
    for flags in ["--link ax100 --counters", "--link ax100 --line-bits 1 --family ecp5"] {
        let (link, random) = (TestLink::new(flags), &mut seeded(9));
        let line = troubled_line(&link, 2 * link.format.line_bits + 2, random);
        let (mut driver, mut trace) = (link.driver(&line), String::new());
        while driver.queued() > 0 {
            driver.step(random.gen_bool(0.9), random.gen_bool(0.9), |ports| trace += &trace_line(ports));
        }
        assert_is_clean_and_replays(&link.receiver, &trace);
    }
    for kind in ["receiver", "transmitter"] {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("gen {kind} --link ax100 --name core --testbench")).exits(0);
        sandbox.run_tool("iverilog -g2005 -o tb core_tb.v core.v").exits(0);
        assert!(sandbox.run_tool("vvp -n tb").text().contains("PASS"), "{kind}");
    }
}
