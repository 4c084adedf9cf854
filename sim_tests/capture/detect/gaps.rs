//! Lines with something between their frames, or nothing in them.

use rand::Rng;
use serde_json::json;

use super::command::detect;
use super::links::{demodulate, noise, pick, send, text};
use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

const PREAMBLE: [u8; 4] = [0xaa; 4];

/// Twelve messages of telemetry, whose fixed text is longer than any marker.
fn telemetry(header: &[u8], length: usize) -> Vec<u8> {
    let random = &mut seeded(9);
    let mut message = |count: u8| {
        let records = (0..).flat_map(|bus| {
            format!("battery bus {bus} has {} mV;", random.gen_range(3000..4200)).into_bytes()
        });
        header.iter().copied().chain([count]).chain(records).take(length).collect::<Vec<_>>()
    };
    (0..12).flat_map(&mut message).collect()
}

/// `line` with a `gap` before each `period` of bytes.
fn with_gaps(line: &[u8], period: usize, mut gap: impl FnMut() -> Vec<u8>) -> Vec<u8> {
    line.chunks(period).flat_map(|unit| [&gap(), unit].concat()).collect()
}

#[test]
fn a_long_preamble_is_no_code_and_hides_none() {
    let flags = "--link ccsds --interleave 5";
    let line = with_gaps(&send(&text(3 * 1115), flags), 1279, || vec![0x55; 152]);
    assert_eq!(detect(demodulate(&line, 765, true, 2e-3, &mut seeded(1)), "")["decode_flags"], flags);
}

#[test]
fn one_spare_bit_between_frames_costs_no_frame_and_bits_give_whole_messages() {
    let bits = send(&text(5 * 223), "--link ccsds --output-format bits");
    let line = with_gaps(&bits, 8 * 259, || vec![0]);
    let flags = "--link ccsds --format bits --output-format raw";
    assert_eq!(
        pick(&detect(line.clone(), ""), ["decode_flags", "clean_words", "warnings"]),
        json!([flags, 5, []])
    );
    assert_eq!(Sandbox::new().pipe(&format!("decode - - {flags}"), line).exits(0).stdout, text(5 * 223));
}

#[test]
fn idle_frames_show_their_scrambler_and_no_code() {
    let line = send(&[0; 20 * 250], "--n 255 --k 250 --marker 1acffc1d --scrambler ccsds");
    let report =
        Sandbox::new().pipe("detect - --json --poly 0x11d", line).exits(1).warns("no evidence").json();
    assert_eq!(
        pick(&report, ["found", "marker", "scrambler", "n"]),
        json!([false, "1acffc1d", "ccsds", null])
    );
}

#[test]
fn an_unknown_marker_is_found_at_uneven_distances() {
    let (flags, random) = ("--code rs255-223 --marker d391d391", &mut seeded(2));
    let gap = || [noise(random.gen_range(20..400), random), PREAMBLE.to_vec()].concat();
    let line = with_gaps(&send(&telemetry(b"JA", 223), flags), 259, gap);
    assert_eq!(pick(&detect(line, "--poly 0x11d"), ["decode_flags", "clean_words"]), json!([flags, 12]));
}

#[test]
fn a_preamble_and_an_unknown_scrambler_leave_the_code_and_the_marker() {
    let line = send(&telemetry(b"JA", 223), "--code rs255-223 --marker d391d391 --scrambler 3,10:1111111111");
    let line = with_gaps(&line, 259, || PREAMBLE.to_vec());
    let report = Sandbox::new().pipe("detect - --json --poly 0x11d", line).exits(1).json();
    assert_eq!(pick(&report, ["preset", "marker", "scrambler"]), json!(["rs255-223", "d391d391", "unknown"]));
}

#[test]
fn a_trailer_is_not_taken_for_parity() {
    let payload = telemetry(&[0x2d, 0xd4, 0xb8, 0x71], 828);
    let frames = send(&payload, "--n 239 --k 207 --first-root 1 --interleave 4");
    for step in [0, 1] {
        let line = |(frame, index): (&[u8], u8)| {
            let trailer = [0, 0x31 * step, 0, index * step];
            frame.iter().chain(&trailer).map(|byte| format!("{byte:02x}")).collect::<String>() + "\n"
        };
        let lines: String = frames.chunks(956).zip(0..).map(line).collect();
        let report =
            Sandbox::new().pipe("detect - --json --poly 0x11d", lines).exits(1).warns("stand between").json();
        assert_eq!(pick(&report, ["n", "k", "first_root", "interleave", "gap"]), json!([239, 207, 1, 4, 4]));
    }
}

#[test]
fn an_error_that_every_frame_has_is_no_scrambler() {
    let mut line = with_gaps(&send(&text(5 * 223), "--link ccsds"), 259, || PREAMBLE.to_vec());
    line.chunks_mut(263).for_each(|unit| unit[100] ^= 1);
    assert_eq!(pick(&detect(line, ""), ["decode_flags", "corrected_words"]), json!(["--link ccsds", 5]));
}

#[test]
fn flags_that_lock_on_a_marker_in_the_payload_are_no_answer() {
    let random = &mut seeded(3);
    let message = |_| [noise(4, random), vec![0x1a, 0xcf, 0xfc, 0x1d], noise(215, random)].concat();
    let line = send(&(0..12).flat_map(message).collect::<Vec<_>>(), "--link ccsds --scrambler none");
    Sandbox::new().pipe("detect - --json --poly 0x187 --interleave 1", &line[2..]).exits(1);
}
