//! Files whose frames are scrambled, or shortened with zeros after the message, and files of good frames only.

use rsfec::internals::Scrambler;
use rsfec::{Code, Model, Options, Zeros};

use crate::support::sandbox::Sandbox;
use crate::support::words::{random_symbols, raw_bytes, seeded};

#[test]
fn without_a_marker_each_frame_is_scrambled_from_its_start() {
    let (sandbox, flags) = (Sandbox::new(), "--n 20 --k 16 --interleave 2");
    sandbox.write("in", "Two frames, of which the second one is short.");
    sandbox.run(&format!("encode {flags} in plain")).exits(0);
    let sequence = raw_bytes(&Scrambler::CCSDS_LONG.symbols(40, 8), 8);
    let scrambled =
        sandbox.read("plain").into_iter().zip(sequence.iter().cycle()).map(|(byte, mask)| byte ^ mask);
    let scrambled: Vec<u8> = scrambled.collect();
    for engine in ["model", "hdl"] {
        sandbox.run(&format!("encode {flags} --scrambler ccsds-long --engine {engine} in line")).exits(0);
        assert_eq!(sandbox.read("line"), scrambled);
        sandbox.run(&format!("decode {flags} --scrambler ccsds-long --engine {engine} line out")).exits(0);
        assert_eq!(sandbox.read("out"), sandbox.read("in"));
    }
}

#[test]
fn good_only_leaves_out_each_frame_with_a_failed_word() {
    let (sandbox, flags) = (Sandbox::new(), "--n 12 --k 4 --interleave 2");
    let mut line = sandbox.pipe(&format!("encode {flags} - -"), *b"first...second..third...").exits(0).stdout;
    line[24..36].iter_mut().step_by(2).for_each(|byte| *byte = !*byte);
    let run = sandbox.pipe(&format!("decode {flags} --good-only --log log - -"), line).exits(1);
    assert_eq!((run.text().as_str(), sandbox.text("log").lines().count()), ("first...third...", 7));
}

#[test]
fn zeros_after_give_the_parity_of_the_padded_message() {
    let (sandbox, message) = (Sandbox::new(), raw_bytes(&random_symbols(32, 8, &mut seeded(1)), 8));
    let whole = sandbox.pipe("encode --code fx25 - -", [&message[..], &[0; 207]].concat()).exits(0).stdout;
    let word = [&message[..], &whole[239..]].concat();
    for flags in ["--code fx25", "--code fx25 --n 48 --k 32"] {
        sandbox.pipe(&format!("encode {flags} - out"), &message[..]).refuses("--zeros after");
        assert_eq!(
            sandbox.pipe(&format!("encode {flags} --zeros after - -"), &message[..]).exits(0).stdout,
            word
        );
        assert_ne!(
            sandbox.pipe(&format!("encode {flags} --zeros before - -"), &message[..]).exits(0).stdout,
            word
        );
        let damaged = [&[!word[0]], &word[1..47], &[!word[47]]].concat();
        assert_eq!(
            sandbox.pipe(&format!("decode {flags} --zeros after - -"), damaged).exits(0).stdout,
            message
        );
    }
}

#[test]
fn with_zeros_after_the_model_equals_bounded_distance_decoding() {
    let mut options = Options::default();
    options.zeros = Zeros::After;
    let model = Model::new(&Code::new(4, 2, 0xb, 1, 1).unwrap(), &options).unwrap();
    let symbols = |count: usize, value: u16| (0..count).map(|at| value >> (3 * at) & 7).collect::<Vec<_>>();
    let codewords: Vec<_> = (0..64).map(|message| model.encode(&symbols(2, message)).unwrap()).collect();
    for received in (0..4096).map(|value| symbols(4, value)) {
        let near =
            codewords.iter().find(|word| word.iter().zip(&received).filter(|(a, b)| a != b).count() <= 1);
        let mut word = received.clone();
        let verdict = model.decode(&mut word, &[]).unwrap()[0];
        assert_eq!((verdict.is_some(), &word), (near.is_some(), near.unwrap_or(&received)));
    }
    let mut erased = [&[0], &codewords[9][1..3], &[0]].concat();
    model.decode(&mut erased, &[0, 3]).unwrap();
    assert_eq!(erased, codewords[9]);
}
