//! The published designs' own tests, and the standards' vectors, on the simulated hardware.

use rsfec::internals::{Codec, Plan, Received, Sent, PRESETS};
use rsfec::{Code, Kind, Symbol};

use crate::support::bench::Bench;
use crate::support::blocks::symbols as lanes;
use crate::support::stages::{roots, solved, syndromes};
use crate::support::traffic::{options, plan, random_frame};
use crate::support::vectors::{codewords, generators, symbols};
use crate::support::words::{add_errors, random_symbols, seeded};

fn through(plan: &Plan, frame: impl Into<Sent>) -> Received {
    Bench::new(plan).run_at_full_rate(&[frame.into()]).remove(0)
}

/// The parity of the message 1 is the generator, without its top term.
fn generator_of(encoder: &Plan) -> Vec<Symbol> {
    let k = encoder.code().k();
    through(encoder, [vec![0; k - 1], vec![1]].concat()).symbols.split_off(k - 1)
}

/// The example of Yadav et al. for RS(450,406).
#[test]
fn yadavs_worked_example_stage_by_stage() {
    let message = [symbols("0a1 051 1a9 114 0aa 165 0ba 161 092").repeat(45), vec![0]].concat();
    let clean = through(&plan("encoder --code 1000base-t1"), message).symbols;
    assert_eq!(clean[406..409], symbols("188 0cd 016"));
    assert_eq!(clean[447..], symbols("1d8 020 1a1"));

    let mut errors = vec![0; 450];
    let degrees = [449, 448, 447, 446, 445, 428, 427, 426, 425, 424];
    for (degree, value) in degrees.iter().zip(symbols("001 001 1a0 004 100 014 0ba 060 171 107")) {
        errors[449 - degree] = value;
    }
    let word: Vec<Symbol> = clean.iter().zip(&errors).map(|(symbol, error)| symbol ^ error).collect();
    for folding in ["", "--cut-through"] {
        let decoder = plan(&format!("decoder --code 1000base-t1 --solver ibm --error-values {folding}"));
        let syndromes = syndromes(&decoder, &word);
        let published = "01c 1cc 001 0b6 0d2 14a 084 011 0fe 089 0f0 1d5 022 076 07e 027 104 033 170 060 01d 0c0 \
                         193 1eb 1d5 0b2 153 151 1be 0c5 014 193 1fa 061 12c 1fe 11e 198 1fc 039 157 120 045 0fe";
        assert_eq!(syndromes, symbols(published));
        let solution = solved(&decoder, &syndromes);
        assert_eq!(
            lanes(solution.locator.terms.val()),
            [symbols("040 12d 0d5 124 0ea 026 1d2 0f2 066 040 1d2"), vec![0; 12]].concat()
        );
        assert_eq!(
            lanes(solution.evaluator.val()),
            [symbols("133 14b 0dd 1fd 013 1f0 066 19b 014 115"), vec![0; 12]].concat()
        );
        assert_eq!(roots(&decoder, &solution), Some(degrees.map(|degree| 449 - degree).to_vec()));
        let received = through(&decoder, word.clone());
        assert_eq!((&received.symbols, &received.errors, received.verdict.changed), (&clean, &errors, 10));
    }
}

#[test]
fn kuilas_generator_and_detector() {
    let mut published = [
        45, 216, 239, 24, 253, 104, 27, 40, 107, 50, 163, 210, 227, 134, 224, 158, 119, 13, 158, 1, 238, 164,
        82, 43, 15, 232, 246, 142, 50, 189, 29, 232, 1,
    ];
    published.reverse();
    assert_eq!(generator_of(&plan("encoder --code rs255-223")), published);
    let (checker, mut word) =
        (plan("checker --code rs255-223 --cut-through"), [&[0; 222][..], &published].concat());
    assert!(!through(&checker, word.clone()).verdict.failed);
    word[17] ^= 1;
    assert!(through(&checker, word).verdict.failed);
}

#[test]
fn chois_zeroed_symbols() {
    let decoder = plan("decoder --code dvb --solver euclid --cut-through --error-values");
    let clean = through(&plan("encoder --code dvb"), (1..=188).collect::<Vec<_>>()).symbols;
    let mut word = clean.clone();
    word[100..108].fill(0);
    let received = through(&decoder, word);
    assert_eq!((received.symbols, received.verdict.changed), (clean, 8));
    assert_eq!(received.errors[100..108], (101..=108).collect::<Vec<_>>());
    assert!(203 + received.latency <= 240);
}

#[test]
fn solankys_decoder_leaves_a_failed_word_unchanged() {
    let (decoder, random) = (plan("decoder --n 31 --k 19 --poly 0x25 --first-root 1"), &mut seeded(1));
    let clean = Codec::new(decoder.code()).encode(&random_symbols(19, 5, random));
    for errors in 0..=7 {
        let mut word = clean.clone();
        add_errors(&mut word, errors, 5, random);
        let received = through(&decoder, word.clone());
        assert_eq!(
            (received.verdict.failed, received.symbols),
            (errors > 6, if errors > 6 { word } else { clean.clone() })
        );
    }
}

#[test]
fn solankys_encoder_changes_its_generator_from_word_to_word() {
    let (encoder, random) = (plan("encoder --code rs255-239 --programmable"), &mut seeded(2));
    let mut bench = Bench::new(&encoder);
    let codes = [0, 1, 120].map(|first_root| Code::new(255, 239, 0x11d, first_root, 1).unwrap());
    let messages = codes.clone().map(|code| (code, random_symbols(239, 8, random)));
    for (code, message) in &messages {
        bench.driver.push(Sent { generator: code.generator()[..16].to_vec(), ..message.clone().into() });
    }
    bench.driver.drain();
    for (code, message) in &messages {
        assert_eq!(bench.driver.pop().unwrap().symbols, Codec::new(code).encode(message));
    }
}

#[test]
fn the_standards_vectors_come_out_of_the_hardware() {
    for lanes in [1, 16] {
        let core = |kind: Kind, code: &Code| Plan::new(kind, code, &options(lanes, |_| {})).unwrap();
        for vector in generators() {
            assert_eq!(generator_of(&core(Kind::Encoder, &vector.code)), vector.symbols, "{}", vector.preset);
        }
        for vector in codewords() {
            let (code, mut word) = (&vector.code, vector.symbols.clone());
            assert_eq!(
                through(&core(Kind::Encoder, code), word[..code.k()].to_vec()).symbols,
                vector.symbols
            );
            add_errors(&mut word, code.t(), code.m(), &mut seeded(3));
            assert_eq!(
                through(&core(Kind::Decoder, code), word).symbols,
                vector.symbols,
                "{}",
                vector.preset
            );
        }
    }
}

#[test]
fn every_preset_decodes() {
    for preset in PRESETS {
        let (decoder, random) = (plan(&format!("decoder --code {} --lanes 8", preset.name)), &mut seeded(4));
        assert_eq!(decoder.options().dual_basis, preset.dual_basis);
        Bench::new(&decoder).run_at_full_rate(&[0; 3].map(|_| random_frame(&decoder, false, random)));
    }
}
