use rsfec::internals::{dual_basis, Codec};
use rsfec::{Code, Symbol};
use serde_json::json;

use crate::support::sandbox::Sandbox;
use crate::support::vectors;
use crate::support::words::{add_errors, hex_lines, random_symbols, raw_bytes, seeded};

#[test]
fn files_of_any_length_come_back_exactly() {
    let sandbox = Sandbox::new();
    let links = [
        ("--code dvb", 8),
        ("--code ccsds --interleave 5", 8),
        ("--code kp4 --reverse-bits", 10),
        ("--code p25 --interleave 3 --reverse-symbols", 6),
    ];
    for (flags, m) in links {
        for length in [0, 1, 188, 1115, 3001] {
            let data = raw_bytes(&random_symbols(length, m, &mut seeded(1)), m);
            let mut encoded = sandbox.pipe(&format!("encode - - {flags}"), data.clone()).exits(0).stdout;
            encoded.iter_mut().step_by(200).for_each(|byte| *byte ^= 1);
            assert_eq!(
                sandbox.pipe(&format!("decode - - {flags}"), encoded).exits(0).stdout,
                data,
                "{flags} {length}"
            );
        }
    }
}

#[test]
fn published_codewords_come_out_in_the_basis_of_their_standard() {
    for vector in vectors::codewords() {
        let is_dual = vector.preset.starts_with("ccsds");
        let on_wire = |&symbol: &Symbol| if is_dual { dual_basis::to_dual(symbol) } else { symbol };
        let word: Vec<_> = vector.symbols.iter().map(on_wire).collect();
        let message = hex_lines(&[word[..vector.code.k()].to_vec()], vector.code.m());
        let run = Sandbox::new().pipe(&format!("encode - - --format hex --code {}", vector.preset), message);
        assert_eq!(run.exits(0).text(), hex_lines(&[word], vector.code.m()));
    }
}

#[test]
fn failed_words_are_written_as_they_came_and_listed() {
    let (codec, random) = (Codec::new(&Code::preset("dvb").unwrap()), &mut seeded(2));
    let (mut received, mut expected) = (Vec::new(), Vec::new());
    for errors in [0, 9, 8, 3, 20, 30, 0] {
        let sent = codec.encode(&random_symbols(188, 8, random));
        let mut word = sent.clone();
        add_errors(&mut word, errors, 8, random);
        expected.push(if errors > 8 { word.clone() } else { sent });
        received.push(word);
    }
    let sandbox = Sandbox::new();
    sandbox.write("in", hex_lines(&received, 8));
    let run = sandbox.run("decode in out --code dvb --format hex --keep-parity --json").exits(1);
    assert_eq!(
        run.stderr,
        "word 1 (line 2) is uncorrectable\nwords 4 to 5 (from line 5) are uncorrectable\n"
    );
    let counts =
        ["words", "corrected_symbols", "failed_words", "failed_indices"].map(|key| run.json()[key].clone());
    assert_eq!(json!(counts), json!([7, 11, 3, [1, 4, 5]]));
    assert_eq!(sandbox.text("out"), hex_lines(&expected, 8));

    sandbox.run("decode in out --code dvb --format hex --output-format raw").exits(1);
    assert_eq!(
        sandbox.read("out"),
        expected.iter().flat_map(|word| raw_bytes(&word[..188], 8)).collect::<Vec<_>>()
    );
}

#[test]
fn erasures_are_filled_or_kept() {
    let decode = |text: &str, flags: &str| {
        Sandbox::new().pipe(&format!("decode - - --n 10 --k 6 --m 4 --format hex {flags}"), text)
    };
    assert_eq!(decode("?? ?? ?? ?? 5 6 b 0 c 0", "").exits(0).text(), "1 2 3 4 5 6\n");
    assert_eq!(decode("????56b0c0", "").exits(0).text(), "1 2 3 4 5 6\n");
    assert_eq!(decode("0 c 0 b 6 5 ?? ?? ?? ??", "--reverse-symbols").exits(0).text(), "1 2 3 4 5 6\n");
    assert_eq!(decode("?? ?? ?? ?? 5 6 b ?? c 0", "").exits(1).text(), "?? ?? ?? ?? 5 6\n");
}

#[test]
fn with_variable_length_each_line_is_a_frame() {
    let sandbox = Sandbox::new();
    let flags = "- - --n 12 --k 8 --interleave 2 --variable-length";
    let messages = "01 02\n03 04 05 06 07 08\n";
    let words = sandbox.pipe(&format!("encode {flags}"), messages).exits(0).text();
    assert_eq!(words.lines().map(|line| line.split(' ').count()).collect::<Vec<_>>(), [10, 14]);
    let (short, ragged) = ("01 02\n", "00 00 00 00 00 00 00 00 00 00 00\n");
    let run = sandbox.pipe(&format!("decode {flags}"), [short, &words, ragged].concat());
    assert_eq!(run.exits(1).notes("no room").notes("no multiple").text(), [short, messages, ragged].concat());
    sandbox.pipe(&format!("encode {flags}"), "01 02 03").refuses("multiple of 2");
    sandbox.pipe(&format!("encode {flags}"), "01 ".repeat(18)).refuses("at most 16 symbols");
}

#[test]
fn a_truncated_file_keeps_all_that_came_before() {
    let sandbox = Sandbox::new();
    let data = raw_bytes(&random_symbols(2 * 239, 8, &mut seeded(3)), 8);
    let encoded = sandbox.pipe("encode - -", data.clone()).stdout;
    for (kept, recovered) in [(254, 238), (100, 84), (16, 16), (1, 1)] {
        let run =
            sandbox.pipe("decode - -", &encoded[..255 + kept]).exits(1).notes("word 1 is").notes("truncated");
        assert_eq!(run.stdout, data[..239 + recovered]);
    }
}

#[test]
fn raw_values_must_fit_the_field() {
    let sandbox = Sandbox::new();
    sandbox
        .pipe("encode - out --code p25", [[1; 30].as_slice(), &[0x40]].concat())
        .refuses("byte 30: 0x40 is too large");
    sandbox.pipe("encode - out --code kp4", [1, 0, 0, 4]).refuses("byte 2: 0x400 is too large");
    sandbox.pipe("encode - out --code kp4", [1, 0, 2]).refuses("middle of a symbol");
    assert!(sandbox.names().is_empty());
}

#[test]
fn wrong_settings_point_to_detect() {
    let sandbox = Sandbox::new();
    let data = raw_bytes(&random_symbols(5 * 223, 8, &mut seeded(4)), 8);
    for (right, wrong) in
        [("--n 44 --k 34", "--n 44 --k 34 --first-root 1"), ("--code ccsds", "--code ccsds --no-dual-basis")]
    {
        let encoded = sandbox.pipe(&format!("encode - - {right}"), data.clone()).stdout;
        let report = sandbox
            .pipe(&format!("decode - out --json {wrong}"), encoded)
            .exits(1)
            .notes("rsfec detect")
            .json();
        assert_eq!(report["failed_words"], report["words"]);
    }
}
