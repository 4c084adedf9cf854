use rand::Rng;
use rsfec::internals::{FrameCodec, PRESETS};
use rsfec::{Code, Symbol};
use serde_json::{json, Value};

use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, hex_lines, random_code, random_symbols, raw_bytes, seeded};

pub fn frames(code: &Code, depth: usize, dual_basis: bool, count: usize) -> Vec<Vec<Symbol>> {
    let (codec, random) = (FrameCodec::new(code, depth, dual_basis), &mut seeded(7));
    (0..count).map(|_| codec.encode(&random_symbols(code.k() * depth, code.m(), random))).collect()
}

pub fn detect(capture: impl Into<Vec<u8>>, flags: &str) -> Value {
    Sandbox::new().pipe(&format!("detect - --json {flags}"), capture).exits(0).json()
}

#[track_caller]
fn assert_found(report: &Value, code: &Code, depth: usize, dual_basis: bool) {
    let keys = ["n", "k", "poly", "first_root", "root_step", "interleave", "dual_basis"];
    let expected =
        json!([code.n(), code.k(), code.poly(), code.first_root(), code.root_step(), depth, dual_basis]);
    assert_eq!(keys.iter().map(|key| report[key].clone()).collect::<Value>(), expected, "{report:#}");
}

#[test]
fn every_preset_is_found_and_named() {
    for preset in PRESETS {
        let code = preset.code();
        let report =
            detect(hex_lines(&frames(&code, 1, preset.dual_basis, 6), code.m()).replace(' ', ""), "");
        assert_found(&report, &code, 1, preset.dual_basis);
        assert_eq!(Code::preset(report["preset"].as_str().unwrap()).unwrap(), code);
    }
}

#[test]
fn the_flags_found_for_random_codes_decode_them() {
    let random = &mut seeded(1);
    for (case, m) in (3..=8).cycle().take(18).chain([9, 10, 12]).enumerate() {
        let n = random.gen_range(7..(1usize << m).min(120));
        let code = random_code(n, n - random.gen_range(3..(n - 2).min(20)), m, random);
        let depth = if m > 8 { 1 } else { random.gen_range(1..=4) };
        let sent = frames(&code, depth, false, 20);
        let capture = if case % 4 == 1 { raw_bytes(&sent.concat(), m) } else { hex_lines(&sent, m).into() };
        let report = detect(capture.clone(), "");
        assert_eq!(
            (&report["n"], &report["k"], &report["interleave"]),
            (&json!(n), &json!(code.k()), &json!(depth))
        );
        let flags = report["decode_flags"].as_str().unwrap();
        let decoded = Sandbox::new().pipe(&format!("decode - out --json {flags}"), capture).exits(0).json();
        assert_eq!(decoded["corrected_symbols"], 0, "{code}");
    }
}

#[test]
fn a_few_clean_words_among_idle_and_damaged_ones_are_enough() {
    let code = Code::new(100, 92, 0x12b, 5, 7).unwrap();
    let mut capture = frames(&code, 1, false, 60);
    for (index, word) in capture.iter_mut().enumerate().filter(|(index, _)| index % 20 != 13) {
        add_errors(word, if index % 2 == 0 { 2 } else { 30 }, 8, &mut seeded(index as u64));
    }
    let capture = [vec![vec![0; 100]; 300], capture].concat();
    for report in [detect(hex_lines(&capture, 8), ""), detect(raw_bytes(&capture.concat(), 8), "")] {
        assert_found(&report, &code, 1, false);
        assert_eq!((&report["clean_words"], &report["idle_words"]), (&json!(3), &json!(300)));
    }
}

#[test]
fn a_preset_is_found_even_if_no_word_is_clean() {
    let code = Code::preset("ccsds").unwrap();
    let mut capture = frames(&code, 1, true, 3);
    capture.iter_mut().for_each(|word| drop(add_errors(word, 9, 8, &mut seeded(2))));
    let report = detect(hex_lines(&capture, 8), "--poly 0x187");
    assert_found(&report, &code, 1, true);
    assert_eq!(report["corrected_words"], 3);
}

#[test]
fn raw_frames_are_measured_even_with_a_short_last_one() {
    // Two words of the second code fit one word of the field, and must not be taken for one.
    for (name, depth, dual_basis) in
        [("ccsds", 5, true), ("cd-c1", 1, false), ("cd-c1", 2, false), ("g709", 16, false)]
    {
        let code = Code::preset(name).unwrap();
        let mut capture = frames(&code, depth, dual_basis, 8).concat();
        capture.extend(FrameCodec::new(&code, depth, dual_basis).encode(&[1, 2, 3]));
        let report = detect(raw_bytes(&capture, 8), "");
        assert_found(&report, &code, depth, dual_basis);
        assert_eq!(report["variable_length"], false);
    }
}

#[test]
fn lines_that_are_not_frames_are_joined() {
    let code = Code::preset("dvb").unwrap();
    let lines: Vec<_> = frames(&code, 1, false, 4).concat().chunks(16).map(<[_]>::to_vec).collect();
    assert_eq!(detect(hex_lines(&lines, 8), "--poly 0x11d")["decode_flags"], "--code dvb --format hex");
}

#[test]
fn frames_of_many_lengths_are_one_shortened_preset() {
    let (codec, random) = (FrameCodec::new(&Code::preset("ccsds").unwrap(), 1, false), &mut seeded(3));
    let capture = [30, 180, 77].map(|length| codec.encode(&random_symbols(length, 8, random)));
    assert_eq!(
        detect(hex_lines(&capture, 8), "")["gen_flags"],
        "--code ccsds --no-dual-basis --variable-length"
    );
}

#[test]
fn zeros_between_the_message_and_the_parity_are_found() {
    for (code, length) in [(Code::new(31, 23, 0x25, 1, 1).unwrap(), 10), (Code::preset("fx25").unwrap(), 64)]
    {
        let (codec, random, m) = (FrameCodec::new(&code, 1, false), &mut seeded(5), code.m());
        let messages: Vec<_> = (0..20).map(|_| random_symbols(length, m, random)).collect();
        let word = |message: &Vec<Symbol>| {
            let full = codec.encode(&[message.clone(), vec![0; code.k() - length]].concat());
            [message, &full[code.k()..]].concat()
        };
        let capture = hex_lines(&messages.iter().map(word).collect::<Vec<_>>(), m);
        let report = detect(capture.clone(), &format!("--poly {}", code.poly()));
        assert_found(&report, &code, 1, false);
        let flags = report["decode_flags"].as_str().unwrap();
        let decoded =
            Sandbox::new().pipe(&format!("decode - - {flags} --output-format raw"), capture).exits(0);
        assert_eq!(decoded.stdout, raw_bytes(&messages.concat(), m));
    }
}

#[test]
fn reversed_bits_and_symbols_are_reported() {
    for (name, flags) in [
        ("dvb", "--reverse-bits"),
        ("dvb", "--reverse-symbols"),
        ("dvb", "--reverse-bits --reverse-symbols"),
        ("ccsds", "--reverse-bits"),
    ] {
        let preset = Code::preset(name).unwrap();
        let mut capture = frames(&preset, 1, name == "ccsds", 4);
        for word in &mut capture {
            if flags.contains("bits") {
                word.iter_mut().for_each(|symbol| *symbol = symbol.reverse_bits() >> 8);
            }
            if flags.contains("symbols") {
                word.reverse();
            }
        }
        assert_eq!(
            detect(hex_lines(&capture, 8), "")["decode_flags"],
            format!("--code {name} --format hex {flags}")
        );
    }
}

#[test]
fn flags_narrow_the_search() {
    let capture = hex_lines(&frames(&Code::preset("cd-c1").unwrap(), 1, false, 6), 8);
    // The same roots, walked from the other end.
    assert_found(
        &detect(capture.clone(), "--root-step 254"),
        &Code::new(32, 28, 0x11d, 252, 254).unwrap(),
        1,
        false,
    );
    assert_eq!(detect(capture.clone(), "--code cd-c1")["found"], true);
    for wrong in ["--poly 0x187", "--code dvb", "--m 8 --interleave 2", "--dual-basis"] {
        Sandbox::new().pipe(&format!("detect - {wrong}"), capture.clone()).exits(1);
    }
    Sandbox::new().pipe("detect - --poly 0x11b", capture).refuses("not primitive");
}

#[test]
fn data_without_a_code_has_none() {
    let random = &mut seeded(4);
    let noise: Vec<_> = (0..20).map(|_| random_symbols(120, 8, random)).collect();
    let narrow_noise: Vec<_> = (0..300).map(|_| random_symbols(7, 3, random)).collect();
    let sparse: Vec<u8> = (0..2000).map(|_| if random.gen_bool(0.05) { random.gen() } else { 0 }).collect();
    let counter: Vec<u8> = (0..500u32).flat_map(u32::to_le_bytes).collect();
    let captures =
        [hex_lines(&noise, 8).into(), hex_lines(&narrow_noise, 3).into(), sparse, counter, vec![0; 999]];
    for capture in captures {
        assert_eq!(Sandbox::new().pipe("detect - --json", capture).exits(1).json()["found"], false);
    }
    Sandbox::new().pipe("detect -", "").refuses("no symbols");
    Sandbox::new().pipe("detect -", "12 34\n56 7g\n").refuses("line 2, column 5");
}
