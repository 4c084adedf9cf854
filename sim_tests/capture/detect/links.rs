//! Captures with markers and scramblers.

use rand::Rng;
use rsfec::internals::Codec;
use rsfec::Code;
use serde_json::{json, Value};

use super::command::detect;
use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, hex_lines, random_symbols, raw_bytes, seeded};

pub fn text(length: usize) -> Vec<u8> {
    (1..).flat_map(|line| format!("line {line}\n").into_bytes()).take(length).collect()
}

pub fn noise(length: usize, random: &mut impl Rng) -> Vec<u8> {
    raw_bytes(&random_symbols(length, 8, random), 8)
}

pub fn send(payload: &[u8], flags: &str) -> Vec<u8> {
    Sandbox::new().pipe(&format!("encode - - --format raw {flags}"), payload).exits(0).stdout
}

/// `line` as a demodulator gives it: after `lead` bits of noise, perhaps inverted, and with errors.
pub fn demodulate(line: &[u8], lead: usize, inverted: bool, ber: f64, random: &mut impl Rng) -> Vec<u8> {
    let mut bits: Vec<bool> = (0..lead).map(|_| random.gen()).collect();
    let sent = line.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
    bits.extend(sent.map(|bit| bit ^ inverted ^ random.gen_bool(ber)));
    bits.resize_with(bits.len().next_multiple_of(8), || random.gen());
    bits.chunks(8).map(|byte| byte.iter().fold(0, |value, &bit| value << 1 | u8::from(bit))).collect()
}

pub fn pick<const N: usize>(report: &Value, keys: [&str; N]) -> Value {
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
    let keys = ["decode_flags", "marker", "inverted", "scrambler"];
    assert_eq!(pick(&detect(line, ""), keys), json!(["--link dvb", "47", true, "dvb"]));
    assert_eq!(
        pick(&detect(send(&packets, "--code dvb"), ""), keys),
        json!(["--code dvb", null, false, "none"])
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
        let poly = if length == 204 { 0x11d } else { 0x187 };
        let report = Sandbox::new().pipe(&format!("detect - --json --poly {poly}"), frames.clone()).json();
        assert_eq!(
            pick(&report, ["found", "scrambler"]),
            json!([scrambler != "unknown", scrambler]),
            "{flags}"
        );
        if let Some(flags) = report["decode_flags"].as_str() {
            assert_eq!(
                Sandbox::new().pipe(&format!("decode - - {flags}"), frames).exits(0).stdout,
                text(7136)
            );
        }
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
