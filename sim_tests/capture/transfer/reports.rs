//! What `decode` tells, and when.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use rand::Rng;
use rsfec::internals::FrameCodec;
use rsfec::{Code, Symbol};
use serde_json::{json, Value};

use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, hex_lines, random_symbols, raw_bytes, seeded};

fn ccsds_frames(depth: usize, count: usize) -> Vec<Vec<Symbol>> {
    let (codec, random) = (FrameCodec::new(&Code::preset("ccsds").unwrap(), depth, true), &mut seeded(1));
    (0..count).map(|_| codec.encode(&random_symbols(223 * depth, 8, random))).collect()
}

#[test]
fn random_errors_and_bursts_are_no_slip() {
    let (mut frames, random) = (ccsds_frames(1, 400), &mut seeded(2));
    for (index, frame) in frames.iter_mut().enumerate() {
        let (start, errors) = (random.gen_range(0..=239), random.gen_range(0..=16));
        add_errors(if index < 200 { frame } else { &mut frame[start..][..16] }, errors, 8, random);
    }
    let report = Sandbox::new()
        .pipe("decode - out --json --code ccsds", raw_bytes(&frames.concat(), 8))
        .exits(0)
        .json();
    assert_eq!(report["warnings"], json!([]));
}

#[test]
fn the_log_has_a_row_for_each_word() {
    let (sandbox, mut frames) = (Sandbox::new(), ccsds_frames(2, 2));
    frames[0][7] ^= 1;
    frames[0][509] ^= 1;
    frames[1].iter_mut().step_by(2).take(40).for_each(|symbol| *symbol ^= 1);
    sandbox
        .pipe("decode - out --code ccsds --interleave 2 --log words.csv", raw_bytes(&frames.concat(), 8))
        .exits(1);
    let rows =
        "index,verdict,corrections,positions\n0,clean,0,\n1,corrected,2,3 254\n2,failed,0,\n3,clean,0,\n";
    assert_eq!(sandbox.text("words.csv"), rows);
}

#[test]
fn a_live_pipe_gets_each_frame_before_the_next_is_sent() {
    // Only a bound on a hang.
    const PATIENCE: Duration = Duration::from_secs(60);
    let sandbox = Sandbox::new();
    for (flags, frame) in [
        ("", &b"\x01\x02\x04\x07"[..]),
        ("--format hex", b"01 02 04 07\n"),
        ("--format hex --variable-length", b"01 02 04 07\r\n"),
        ("--format dec", b"1,2,4,7 "),
        ("--format packed", b"\x01\x02\x04\x07"),
        ("--format bits", b"00000001000000100000010000000111"),
    ] {
        let mut command = sandbox.command(&format!("decode - - --n 4 --k 3 --output-format raw {flags}"));
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut message = [0; 3];
            while output.read_exact(&mut message).is_ok() && sender.send(message).is_ok() {}
        });
        for _ in 0..3 {
            input.write_all(frame).unwrap();
            assert_eq!(messages.recv_timeout(PATIENCE), Ok([1, 2, 4]), "{flags}");
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn json_beside_data_is_all_that_standard_error_holds() {
    let sandbox = Sandbox::new();
    let run = sandbox.pipe("decode - - --json", "not words at all\n".repeat(20)).exits(1);
    let report: Value = serde_json::from_str(&run.stderr).unwrap();
    assert_eq!((&report["failed_words"], report["warnings"].as_array().unwrap().len()), (&json!(2), 2));
    for command in
        ["decode missing - --json", "decode missing - --json --nosuch", "board decode missing --json"]
    {
        let run = sandbox.run(command).exits(2);
        assert!(
            serde_json::from_str::<Value>(&run.stderr).unwrap()["error"].is_string() && run.stdout.is_empty()
        );
    }
}

#[test]
fn errors_and_warnings_are_in_the_json_of_every_command() {
    let sandbox = Sandbox::new();
    for command in [
        "decode - out --code nosuch --json",
        "gen --nosuch --json",
        "detect missing --json",
        "bench missing --out o --json",
    ] {
        let run = sandbox.run(command).exits(2);
        assert_eq!(run.stderr, format!("error: {}\n", run.json()["error"].as_str().unwrap()));
    }
    for command in ["list", "gen encoder --n 7 --k 5", "ber --n 7 --k 5 --m 3 --words 9", "encode - out"] {
        assert_eq!(sandbox.pipe(&format!("{command} --json"), "").exits(0).json()["warnings"], json!([]));
    }
}

#[test]
fn a_short_word_of_fx25_needs_its_zeros_after_the_message() {
    let sandbox = Sandbox::new();
    let message = [random_symbols(32, 8, &mut seeded(3)), vec![0; 207]].concat();
    let word = FrameCodec::new(&Code::preset("fx25").unwrap(), 1, false).encode(&message);
    let sent = hex_lines(&[[&word[..32], &word[239..]].concat()], 8);
    sandbox
        .pipe("decode - out --json --format hex --code fx25 --n 48 --k 32", sent)
        .exits(1)
        .warns("not FX.25's short code");
}
