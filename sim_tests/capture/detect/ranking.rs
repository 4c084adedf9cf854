//! Captures that several codes or starts explain in part.

use rsfec::internals::FrameCodec;
use rsfec::{Code, Symbol};
use serde_json::json;

use super::command::{detect, frames};
use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, hex_lines, random_symbols, raw_bytes, seeded};

fn ccsds() -> Code {
    Code::preset("ccsds").unwrap()
}

#[test]
fn a_header_and_zero_fill_are_clean_frames_of_the_long_code() {
    let codec = FrameCodec::new(&ccsds(), 5, true);
    let frame = |count: Symbol| codec.encode(&[&[0x1a, 0x2b, 0, count], &[0; 1111][..]].concat());
    let report = detect(raw_bytes(&(0..30).flat_map(frame).collect::<Vec<_>>(), 8), "");
    let keys = ["decode_flags", "failed_words", "corrected_words", "warnings"];
    assert_eq!(json!(keys.map(|key| &report[key])), json!(["--code ccsds --interleave 5", 0, 0, []]));
}

#[test]
fn a_capture_that_starts_in_mid_frame_gets_a_skip_that_decodes_it() {
    let sandbox = Sandbox::new();
    let text: String = (1..=2000).map(|line| format!("{line}\n")).collect();
    let capture = sandbox.pipe("encode - - --code dvb --format raw", text.clone()).stdout.split_off(100);
    for flags in ["", "--code dvb --skip 104"] {
        assert_eq!(detect(capture.clone(), flags)["decode_flags"], "--code dvb --skip 104");
    }
    assert_eq!(sandbox.pipe("decode - - --code dvb --skip 104", capture).exits(0).text(), text[188..]);
}

#[test]
fn a_slip_that_the_code_corrects_is_not_taken_for_noise() {
    for errors in [0, 5] {
        let mut words = frames(&ccsds(), 1, true, 12);
        words
            .iter_mut()
            .zip(0..)
            .for_each(|(word, seed)| drop(add_errors(word, errors, 8, &mut seeded(seed))));
        for lead in [4, 100] {
            let capture = [vec![0x1d; lead], raw_bytes(&words.concat(), 8)].concat();
            assert_eq!(detect(capture, "--poly 0x187 --interleave 1")["skip"], lead, "{errors} errors");
        }
    }
}

#[test]
fn the_deeper_of_two_readings_wins_and_no_core_is_promised_that_does_not_exist() {
    // As RS(52,50) at depth 43 these frames are clean too.
    let code = Code::new(26, 24, 0x11d, 0, 1).unwrap();
    let sector = frames(&code, 86, false, 1);
    for capture in [hex_lines(&sector, 8).into(), raw_bytes(&sector[0], 8)] {
        let report = detect(capture, "");
        assert_eq!(
            json!(["n", "k", "first_root", "interleave"].map(|key| &report[key])),
            json!([26, 24, 0, 86])
        );
        let flags = "--n 26 --k 24 --poly 0x11d --first-root 0 --root-step 1 --interleave 86";
        match rsfec::cli::plan_from_flags(&format!("decoder {flags}")) {
            Ok(_) => assert_eq!(report["gen_flags"], flags),
            Err(_) => {
                assert!(report["gen_flags"].is_null() && report["gen_refusal"].is_string(), "{report:#}")
            }
        }
    }
}

#[test]
fn the_deepest_interleaving_is_found() {
    let capture = frames(&Code::preset("cd-c1").unwrap(), 256, false, 4).concat();
    let report = detect(raw_bytes(&capture[1000..], 8), "--poly 0x11d");
    assert_eq!(report["decode_flags"], "--code cd-c1 --interleave 256 --skip 7192");
}

#[test]
fn frames_with_varying_symbols_between_them_get_no_flags() {
    let random = &mut seeded(1);
    let with_gap = |frame: &Vec<Symbol>| [&random_symbols(4, 8, random), &frame[..]].concat();
    let capture: Vec<_> = frames(&ccsds(), 4, true, 12).iter().flat_map(with_gap).collect();
    let report =
        Sandbox::new().pipe("detect - --json", raw_bytes(&capture, 8)).exits(1).warns("stand between").json();
    assert_eq!(
        json!(["found", "gap", "interleave", "decode_flags"].map(|key| &report[key])),
        json!([false, 4, 4, null])
    );
}

#[test]
fn fill_that_runs_up_to_the_parity_outweighs_a_preset_with_one_root_less() {
    // All these words are multiples of one, which has the roots of RS(255,239) too.
    for (n, k) in [(255, 238), (204, 187), (255, 239)] {
        let codec = FrameCodec::new(&Code::new(n, k, 0x11d, 0, 1).unwrap(), 1, false);
        let words: Vec<_> =
            (1..12).map(|count| codec.encode(&[vec![count], vec![0; k - 1]].concat())).collect();
        assert_eq!(detect(hex_lines(&words, 8), "")["k"], k);
    }
}

#[test]
fn flags_under_which_most_frames_fail_are_no_answer() {
    let mut words = frames(&Code::preset("dvb").unwrap(), 1, false, 10);
    words[3..].iter_mut().zip(0..).for_each(|(word, seed)| drop(add_errors(word, 40, 8, &mut seeded(seed))));
    let text = Sandbox::new()
        .pipe("detect - --code dvb --interleave 1 --skip 0", hex_lines(&words, 8))
        .exits(1)
        .text();
    assert!(text.lines().next().unwrap().contains("only 3 of 10 frames decode"), "{text}");
}

#[test]
fn a_start_that_no_word_shows_is_not_passed_off_as_known() {
    let capture = raw_bytes(&frames(&ccsds(), 1, true, 1)[0].repeat(8)[50..], 8);
    Sandbox::new().pipe("detect - --json", capture).exits(0).warns("which --skip is right");
}

#[test]
fn reversed_words_of_any_first_root_are_listed_and_can_be_chosen() {
    let mut words = frames(&Code::new(40, 30, 0x11d, 3, 1).unwrap(), 1, false, 6);
    words.iter_mut().for_each(|word| word.reverse());
    let flags = "--n 40 --k 30 --poly 0x11d --first-root 3 --root-step 1 --format hex --reverse-symbols";
    assert_eq!(detect(hex_lines(&words, 8), "")["alternatives"], json!([flags]));
    assert_eq!(detect(hex_lines(&words, 8), "--first-root 3")["decode_flags"], flags);
}
