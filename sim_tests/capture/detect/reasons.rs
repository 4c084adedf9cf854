//! How little evidence will do, and what is said when it does not.

use rsfec::internals::Codec;
use rsfec::Code;

use super::command::{detect, frames};
use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, hex_lines, random_symbols, raw_bytes, seeded};

#[test]
fn more_flags_need_less_evidence() {
    let word = "0 9 c 2 3 1 9";
    Sandbox::new().pipe("detect - --json", word).exits(1).warns("too little data");
    let report = detect(word, "--n 7 --k 2 --poly 19");
    assert_eq!(report["first_root"], 1);
    assert!((1e-6..1e-3).contains(&report["chance"].as_f64().unwrap()), "{report:#}");
}

#[test]
fn a_named_code_fits_one_word_with_as_many_errors_as_it_corrects() {
    let message = [random_symbols(30, 8, &mut seeded(3)), vec![0xf9; 209]].concat();
    let mut word = [Codec::new(&Code::preset("fx25").unwrap()).encode(&message)];
    add_errors(&mut word[0], 8, 8, &mut seeded(1));
    let report = detect(hex_lines(&word, 8), "--code fx25");
    assert!(report["corrected_words"] == 1 && report["gen_flags"] == "--code fx25", "{report:#}");
    add_errors(&mut word[0], 20, 8, &mut seeded(2));
    Sandbox::new().pipe("detect - --code fx25", hex_lines(&word, 8)).exits(1);
}

#[test]
fn a_search_in_vain_names_its_limits() {
    let noise = raw_bytes(&random_symbols(1000, 8, &mut seeded(1)), 8);
    let report = Sandbox::new().pipe("detect - --json --poly 0x11d", noise).exits(1).json();
    let limits = report["limits"].to_string();
    assert!(
        ["3 to 12 bits", "256 parity symbols", "depths up to 256"].iter().all(|limit| limits.contains(limit)),
        "{limits}"
    );
    assert_eq!(report["warnings"], serde_json::json!([]));
}

#[test]
fn decimal_and_bits_are_recognised_and_packed_symbols_measured() {
    let sandbox = Sandbox::new();
    for (name, format, flags) in
        [("dvb", "dec", ""), ("dvb", "bits", ""), ("kp4", "packed", "--format packed")]
    {
        let code = Code::preset(name).unwrap();
        let message = hex_lines(&[random_symbols(4 * code.k(), code.m(), &mut seeded(1))], code.m());
        let capture =
            sandbox.pipe(&format!("encode - - --code {name} --format hex --output-format {format}"), message);
        assert_eq!(detect(capture.stdout, flags)["decode_flags"], format!("--code {name} --format {format}"));
    }
}

#[test]
fn a_likelier_format_is_named_when_nothing_is_found() {
    let bits = raw_bytes(&random_symbols(400, 1, &mut seeded(1)), 8);
    Sandbox::new().pipe("detect - --json --format raw", bits).exits(1).warns("--format bits");
    Sandbox::new().pipe("detect - --json", "1 2 30 4 250 6").exits(1).warns("--format dec");
}

#[test]
fn a_stray_root_of_a_lone_word_does_not_hide_a_preset() {
    let word = hex_lines(&frames(&Code::new(204, 187, 0x11d, 0, 1).unwrap(), 1, false, 1), 8);
    let report = Sandbox::new().pipe("detect - --json", word.clone()).exits(0).warns("--k 187").json();
    assert_eq!(report["preset"], "dvb");
    assert!(report["alternatives"].to_string().contains("--n 204 --k 187"), "{report:#}");
    assert_eq!(detect(word, "--k 187")["k"], 187);
}
