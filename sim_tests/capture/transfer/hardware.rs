use rand::Rng;
use rsfec::Symbol;

use crate::support::sandbox::Sandbox;
use crate::support::words::{hex_lines, random_symbols, seeded};

/// Runs a command with each engine, checks that they agree in everything, and gives the output.
#[track_caller]
fn with_both_engines(command: &str, input: &str) -> (Option<i32>, String) {
    let run = |engine| Sandbox::new().pipe(&format!("{command} --format hex --engine {engine}"), input);
    let (model, hardware) = (run("model"), run("hdl"));
    assert_eq!(
        (hardware.status, hardware.text(), &hardware.stderr),
        (model.status, model.text(), &model.stderr),
        "{command}"
    );
    (model.status, model.text())
}

/// Erases about one symbol in 20, and changes as many.
fn damaged(words: &str, random: &mut impl Rng) -> String {
    let mut symbol = |old| match random.gen_range(0..20) {
        0 => "??",
        1 => "01",
        _ => old,
    };
    words.lines().map(|line| line.split(' ').map(&mut symbol).collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn both_engines_write_the_same_bytes_and_reports() {
    let random = &mut seeded(1);
    for (flags, m, lengths) in [
        ("--n 15 --k 11 --m 4", 4, [11; 30].as_slice()),
        ("--n 30 --k 24 --m 10 --lanes 7", 10, &[200]),
        ("--code ccsds --n 20 --k 14 --interleave 4 --lanes 2", 8, &[330]),
        ("--n 15 --k 7 --m 4 --puncture 3 --interleave 2 --lanes 4", 4, &[75]),
        ("--n 12 --k 8 --m 4 --interleave 24 --lanes 2", 4, &[450]),
        (
            "--n 15 --k 10 --m 4 --interleave 2 --variable-length --lanes 4 --erasures",
            4,
            &[2, 20, 6, 18, 4, 20],
        ),
    ] {
        let messages: Vec<Vec<Symbol>> =
            lengths.iter().map(|&length| random_symbols(length, m, random)).collect();
        let (status, words) = with_both_engines(&format!("encode - - {flags}"), &hex_lines(&messages, m));
        assert_eq!(status, Some(0));
        let (status, _) =
            with_both_engines(&format!("decode - - --keep-parity {flags}"), &damaged(&words, random));
        assert_ne!(status, Some(2));
    }
}

#[test]
fn a_punctured_word_is_the_start_of_the_whole_one_and_counts_only_what_was_sent() {
    let flags = "- - --n 15 --k 7 --m 4";
    let (_, whole) = with_both_engines(&format!("encode {flags}"), "1 2 3 4 5 6 7");
    let (_, word) = with_both_engines(&format!("encode {flags} --puncture 4"), "1 2 3 4 5 6 7");
    assert_eq!(word.trim_end(), &whole[..2 * 11 - 1]);
    let run = Sandbox::new()
        .pipe(&format!("decode {flags} --puncture 4 --format hex --json"), format!("0 0{}", &word[3..]));
    assert_eq!(run.text(), "1 2 3 4 5 6 7\n");
    assert_eq!(serde_json::from_str::<serde_json::Value>(&run.stderr).unwrap()["corrected_symbols"], 2);
    Sandbox::new().pipe(&format!("decode {flags} --puncture 8"), "").refuses("use at most 7");
}

/// The hardware evens such a frame out with a zero, in which it may then find an error.
#[test]
fn an_uneven_last_frame_gets_the_same_verdicts() {
    let flags = "- - --n 7 --k 5 --m 3 --interleave 2";
    let (_, even) = with_both_engines(&format!("encode {flags}"), "5 1 2 3");
    assert_eq!(with_both_engines(&format!("decode {flags}"), &even[2..]), (Some(1), "1 2 3\n".into()));
}

#[test]
fn a_core_that_cannot_be_built_is_refused_before_any_output() {
    let sandbox = Sandbox::new();
    sandbox
        .pipe("decode - out --engine hdl --lanes 3 --interleave 2", "")
        .refuses("one must divide the other");
    assert!(sandbox.names().is_empty());
}
