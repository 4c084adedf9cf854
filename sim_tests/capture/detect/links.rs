//! Captures with markers and scramblers.

use rand::seq::SliceRandom;
use rand::Rng;
use rsfec::internals::Codec;
use rsfec::Code;
use serde_json::{json, Value};

use super::command::detect;
use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, hex_lines, random_symbols, raw_bytes, seeded};

fn text(length: usize) -> Vec<u8> {
    (1..).flat_map(|line| format!("line {line}\n").into_bytes()).take(length).collect()
}

fn noise(length: usize, random: &mut impl Rng) -> Vec<u8> {
    raw_bytes(&random_symbols(length, 8, random), 8)
}

fn send(payload: &[u8], flags: &str) -> Vec<u8> {
    Sandbox::new().pipe(&format!("encode - - {flags}"), payload).exits(0).stdout
}

/// `line` as a demodulator gives it: after `lead` bits of noise, perhaps inverted, and with errors.
fn demodulate(line: &[u8], lead: usize, inverted: bool, ber: f64, random: &mut impl Rng) -> Vec<u8> {
    let mut bits: Vec<bool> = (0..lead).map(|_| random.gen()).collect();
    let sent = line.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
    bits.extend(sent.map(|bit| bit ^ inverted ^ random.gen_bool(ber)));
    bits.resize_with(bits.len().next_multiple_of(8), || random.gen());
    bits.chunks(8).map(|byte| byte.iter().fold(0, |value, &bit| value << 1 | u8::from(bit))).collect()
}

fn pick<const N: usize>(report: &Value, keys: [&str; N]) -> Value {
    keys.iter().map(|key| report[key].clone()).collect()
}

#[test]
fn a_ccsds_line_is_found_at_any_offset_in_either_polarity_and_in_noise() {
    let random = &mut seeded(1);
    for (depth, lead, inverted, ber) in
        [(4, 0, false, 0.0), (1, 803, true, 0.0), (5, 7, true, 3e-3), (2, 12, false, 3e-3)]
    {
        let flags =
            if depth == 1 { "--link ccsds".to_owned() } else { format!("--link ccsds --interleave {depth}") };
        let line = demodulate(&send(&text(223 * depth * 6), &flags), lead, inverted, ber, random);
        assert_eq!(
            pick(
                &detect(line, ""),
                [
                    "decode_flags",
                    "gen_flags",
                    "marker",
                    "scrambler",
                    "inverted",
                    "skip",
                    "bit_offset",
                    "frames",
                    "warnings"
                ]
            ),
            json!([flags, flags, "1acffc1d", "ccsds", inverted, lead / 8, lead % 8, 6, []])
        );
    }
}

#[test]
fn a_scrambler_that_is_a_codeword_is_told_by_the_messages_or_else_doubted() {
    let flags = "--link ccsds --interleave 4 --scrambler none";
    assert_eq!(detect(send(&text(892 * 4), flags), "")["decode_flags"], flags);
    let line = send(&noise(892 * 4, &mut seeded(1)), "--link ccsds --interleave 4");
    let report = Sandbox::new().pipe("detect - --json", line).exits(0).warns("which --scrambler").json();
    assert_eq!(pick(&report, ["scrambler", "alternatives"]), json!(["ccsds", [flags]]));
}

#[test]
fn a_payload_that_counts_up_is_plain() {
    let ramp: Vec<u8> = (0..=255).cycle().take(892 * 4).collect();
    for flags in
        ["--code ccsds --interleave 4", "--link ccsds --interleave 4", "--link ccsds --scrambler none"]
    {
        assert_eq!(pick(&detect(send(&ramp, flags), ""), ["decode_flags", "warnings"]), json!([flags, []]));
    }
}

#[test]
fn frames_that_each_come_alone_are_found() {
    let random = &mut seeded(2);
    let frame = send(&text(223), "--link ccsds --no-dual-basis");
    let line: Vec<u8> =
        [900, 333].iter().flat_map(|&lead| demodulate(&frame, lead, false, 1e-3, random)).collect();
    assert_eq!(
        pick(&detect(line, ""), ["decode_flags", "frames"]),
        json!(["--link ccsds --no-dual-basis", 2])
    );
}

#[test]
fn a_dvb_line_is_found() {
    let random = &mut seeded(3);
    let packets: Vec<u8> = (0..50).flat_map(|_| [vec![0x47], noise(187, random)].concat()).collect();
    let line = demodulate(&send(&packets, "--link dvb"), 21, true, 1e-4, random);
    let keys = ["decode_flags", "marker", "inverted", "skip", "bit_offset"];
    assert_eq!(pick(&detect(line, ""), keys), json!(["--link dvb", "47", true, 2, 5]));
    assert_eq!(
        pick(&detect(send(&packets, "--code dvb"), ""), keys),
        json!(["--code dvb", null, false, 0, 0])
    );
}

#[test]
fn an_unknown_scrambler_gives_the_code_and_no_flags() {
    let (code, scrambler) = (
        "--n 100 --k 84 --poly 0x11d --first-root 1 --root-step 1 --interleave 3",
        "--scrambler 5,9:111111111",
    );
    let flags = format!("{code} --marker 1acffc1d {scrambler}");
    let line = send(&noise(252 * 8, &mut seeded(4)), &flags);
    let report =
        Sandbox::new().pipe("detect - --json", line.clone()).exits(1).warns("XOR of two frames").json();
    assert_eq!(
        pick(&report, ["found", "n", "k", "first_root", "interleave", "marker", "scrambler", "decode_flags"]),
        json!([false, 100, 84, 1, 3, "1acffc1d", "unknown", null])
    );
    assert_eq!(detect(line, &format!("--marker 1acffc1d {scrambler}"))["decode_flags"], flags);
}

#[test]
fn scrambled_frames_without_markers_are_not_called_clean() {
    for (flags, length, scrambler) in [
        ("--link ccsds --interleave 4", 1020, "ccsds"),
        ("--link ccsds --scrambler ccsds-long", 255, "ccsds-long"),
        ("--code dvb --marker 1acffc1d --scrambler 5,9:111111111", 204, "unknown"),
    ] {
        let line = send(&text(7136), flags);
        let frames: Vec<u8> = line.chunks(4 + length).flat_map(|unit| unit[4..].to_vec()).collect();
        let report = Sandbox::new()
            .pipe(&format!("detect - --json --poly {}", if length == 204 { 0x11d } else { 0x187 }), frames)
            .exits(1)
            .warns("no flags decode")
            .json();
        assert_eq!(
            pick(&report, ["found", "scrambler", "decode_flags"]),
            json!([false, scrambler, null]),
            "{flags}"
        );
    }
}

#[test]
fn a_lone_marker_or_a_common_header_does_not_hide_aligned_words() {
    let words = send(&text(223 * 20), "--code ccsds");
    assert_eq!(
        detect([&[0x1a, 0xcf, 0xfc, 0x1d], &words[..]].concat(), "")["decode_flags"],
        "--code ccsds --skip 4"
    );

    let (codec, random) = (Codec::new(&Code::preset("ccsds").unwrap()), &mut seeded(6));
    let mut line = |index: usize| {
        let message =
            [vec![0x82, 0xa2, 0xa4, 0, 0xeb, 0x90], random_symbols([126, 200][index / 10], 8, random)]
                .concat();
        let mut word = codec.encode(&message);
        add_errors(&mut word[6..], [0, 3, 5, 30][index % 4], 8, random);
        word
    };
    let lines: Vec<_> = (0..20).map(&mut line).collect();
    assert_eq!(
        detect(hex_lines(&lines, 8), "")["decode_flags"],
        "--code ccsds --no-dual-basis --variable-length --format hex"
    );
}

#[test]
fn a_marker_with_no_code_behind_it_is_named() {
    let random = &mut seeded(5);
    let line: Vec<u8> =
        (0..5).flat_map(|_| [vec![0x1a, 0xcf, 0xfc, 0x1d], noise(100, random)].concat()).collect();
    Sandbox::new().pipe("detect - --json --poly 0x187", line).exits(1).warns("recurs every 832 bits");
}

/// No answer may be wrong, and at most one in 25 missing. `RSFEC_LINKS=50` runs more of them.
#[test]
fn the_flags_found_for_random_links_give_back_the_payload() {
    let count: u64 = std::env::var("RSFEC_LINKS").map_or(4, |text| text.parse().unwrap());
    let (mut faults, mut wrong) = (Vec::new(), 0);
    for seed in 0..count {
        let random = &mut seeded(seed);
        let (n, depth) = (random.gen_range(60..=255), *[1, 1, 2, 3, 5].choose(random).unwrap());
        let k = n - 2 * random.gen_range(4..=12);
        let bytes = *[1, 2, 3, 4, 4, 8].choose(random).unwrap();
        let marker: String = (0..bytes).map(|_| format!("{:02x}", random.gen_range(1..255))).collect();
        let scrambler = ["none", "ccsds", "ccsds-long"].choose(random).unwrap();
        let flags = format!(
            "--n {n} --k {k} --first-root {} --interleave {depth} --marker {marker} --scrambler {scrambler}",
            seed % 2
        );
        let idle = |count: u8| [vec![0x12, 0x34, count], vec![0; k * depth - 3]].concat();
        let payload = match random.gen_range(0..3) {
            0 => text(16 * k * depth),
            1 => noise(16 * k * depth, random),
            _ => (0..16).flat_map(idle).collect(),
        };
        let line = demodulate(&send(&payload, &flags), random.gen_range(0..3000), random.gen(), 1e-4, random);
        let report = Sandbox::new().pipe("detect - --json --poly 0x11d", line.clone()).json();
        let offered = [&report["decode_flags"]]
            .into_iter()
            .chain(report["alternatives"].as_array().into_iter().flatten());
        // A receiver may take data for so short a marker and never lock, which is no fault of the search.
        let is_named = bytes == 1
            && pick(&report, ["n", "k", "interleave", "scrambler"]) == json!([n, k, depth, scrambler]);
        let is_right = |flags: &str| {
            let decoded = Sandbox::new().pipe(&format!("decode - - {flags}"), line.clone()).stdout;
            payload
                .chunks(k * depth)
                .filter(|&message| decoded.chunks(k * depth).any(|got| got == message))
                .count()
                >= 12
        };
        if !is_named && !offered.filter_map(Value::as_str).any(is_right) {
            wrong += usize::from(report["found"] == true);
            faults.push(format!("{seed}: {flags}\n  {report}\n"));
        }
    }
    assert!(wrong == 0 && 25 * faults.len() as u64 <= count, "{}", faults.concat());
}
