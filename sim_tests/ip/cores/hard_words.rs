//! The words on which decoders go wrong.

use rand::Rng;
use rsfec::internals::{Codec, Plan, Received, Sent};
use rsfec::{Code, Forney, Kind, Symbol};

use crate::support::bench::Bench;
use crate::support::traffic::{options, plan, SOLVERS};
use crate::support::vectors::symbols;
use crate::support::words::{add_errors, random_symbols, seeded};

/// Runs `words` at full rate through each solver with each evaluator, checking each against the model.
fn through_every_decoder(code: &Code, lanes: usize, words: &[Vec<Symbol>]) -> Vec<Received> {
    let frames: Vec<Sent> = words.iter().cloned().map(Sent::from).collect();
    let run = |(index, solver): (usize, _)| {
        let forney = if index < SOLVERS.len() { Forney::Parallel } else { Forney::Shared };
        let options =
            options(lanes, |options| (options.solver, options.forney) = (Some(solver), Some(forney)));
        Bench::new(&Plan::new(Kind::Decoder, code, &options).unwrap()).run_at_full_rate(&frames)
    };
    SOLVERS.repeat(2).into_iter().enumerate().map(run).reduce(|first, _| first).unwrap()
}

fn codeword(code: &Code, random: &mut impl Rng) -> Vec<Symbol> {
    Codec::new(code).encode(&random_symbols(code.k(), code.m(), random))
}

#[test]
fn from_no_errors_to_two_too_many() {
    let (code, random) = (Code::preset("rs255-239").unwrap(), &mut seeded(1));
    let damaged = |errors: usize| {
        let mut word = codeword(&code, random);
        add_errors(&mut word, errors, 8, random);
        word
    };
    let received = through_every_decoder(&code, 32, &(0..=10).map(damaged).collect::<Vec<_>>());
    let verdicts: Vec<_> =
        received.iter().map(|frame| (!frame.verdict.failed).then_some(frame.verdict.changed)).collect();
    assert_eq!(verdicts, (0..=10).map(|errors| (errors <= 8).then_some(errors)).collect::<Vec<_>>());
}

#[test]
fn t_errors_in_one_beat_of_every_word_keep_the_full_rate() {
    let (code, random) = (Code::preset("rs255-239").unwrap(), &mut seeded(2));
    // The first symbols, the last of the message, the first of the parity, the last of the word, and each beat.
    let starts = [0, 231, 239, 247].into_iter().chain((0..8).map(|beat| 32 * beat + beat));
    let burst = |start: usize| {
        let mut word = codeword(&code, random);
        add_errors(&mut word[start..start + 8], 8, 8, random);
        word
    };
    let words: Vec<_> = starts.map(burst).collect();
    for lanes in [32, 128] {
        assert!(through_every_decoder(&code, lanes, &words).iter().all(|frame| frame.verdict.changed == 8));
    }
}

#[test]
fn runs_of_zero_syndromes() {
    let (code, random) = (Code::new(31, 22, 0x25, 3, 1).unwrap(), &mut seeded(3));
    let mut words = Vec::new();
    for run in 1..code.parity() {
        for start in 0..=code.parity() - run {
            // The generator of a code with only those roots, which has the least weight that they allow.
            let pattern = Code::new(31, 31 - run, 0x25, 3 + start, 1).unwrap().generator();
            let (mut word, at) = (codeword(&code, random), random.gen_range(0..31 - run));
            word[at..].iter_mut().zip(pattern.iter().rev()).for_each(|(symbol, error)| *symbol ^= error);
            assert_eq!(Codec::new(&code).syndromes(&word)[start..start + run], vec![0; run]);
            words.push(word);
        }
    }
    let received = through_every_decoder(&code, 4, &words);
    assert!(
        received.iter().any(|frame| frame.verdict.changed == 4)
            && received.iter().any(|frame| frame.verdict.failed)
    );
}

#[test]
fn a_nearest_codeword_that_differs_in_a_shortened_position_is_no_correction() {
    let (full, short, random) =
        (Code::new(15, 9, 0x13, 1, 1).unwrap(), Code::new(10, 4, 0x13, 1, 1).unwrap(), &mut seeded(4));
    let beyond = |at: usize| {
        let mut message = [vec![0; 5], random_symbols(4, 4, random)].concat();
        message[at % 5] = random.gen_range(1..16);
        let mut word = Codec::new(&full).encode(&message).split_off(5);
        add_errors(&mut word, at / 5, 4, random);
        word
    };
    let words: Vec<_> = (0..15).map(beyond).collect();
    // With these lanes the shortened positions are also where the spare lanes wrap round to.
    for lanes in [1, 4, 7, 16] {
        assert!(through_every_decoder(&short, lanes, &words).iter().all(|frame| frame.verdict.failed));
    }
}

#[test]
fn every_syndrome_of_tiny_codes() {
    for (n, k, first_root, root_step) in [(7, 6, 0, 1), (7, 5, 1, 1), (6, 3, 5, 3), (7, 3, 0, 1)] {
        let code = Code::new(n, k, 0xb, first_root, root_step).unwrap();
        let word = |index: usize| (0..n).rev().map(|degree| (index >> (3 * degree) & 7) as Symbol).collect();
        let received =
            through_every_decoder(&code, n, &(0..1 << (3 * (n - k))).map(word).collect::<Vec<_>>());
        let in_a_sphere = [1, 1 + 7 * n, 1 + 7 * n + 49 * n * (n - 1) / 2][code.t()];
        assert_eq!(received.iter().filter(|frame| !frame.verdict.failed).count(), in_a_sphere);
    }
}

#[test]
fn faults_reported_in_other_codecs() {
    let decode = |n, k, poly, first_root, word: Vec<Symbol>| {
        through_every_decoder(&Code::new(n, k, poly, first_root, 1).unwrap(), 3, &[word]).remove(0)
    };
    let shortened = [vec![0; 56], symbols("ee a7 62 e3 17 b0 66 f1 26 9e 92 a0 27 80")].concat();
    assert!(decode(70, 56, 0x187, 120, shortened).verdict.failed);
    assert!(decode(7, 3, 0xb, 0, symbols("0 0 0 0 7 2 5")).verdict.failed);
    assert_eq!(decode(15, 9, 0x13, 2, [vec![9], vec![0; 14]].concat()).symbols, [0; 15]);
    assert_eq!(decode(7, 5, 0xb, 1, symbols("1 1 0 0 0 0 0")).symbols, symbols("1 1 0 0 0 1 0"));

    let erased = Sent { erased: vec![0, 1, 2, 3], ..symbols("0 0 0 0 5 6 b 0 c 0").into() };
    let plan = plan("decoder --n 10 --k 6 --m 4 --erasures --lanes 4");
    assert_eq!(Bench::new(&plan).run_at_full_rate(&[erased])[0].symbols, symbols("1 2 3 4 5 6 b 0 c 0"));
}

#[test]
fn a_whole_beat_may_be_erased_but_no_more_symbols_than_the_parity() {
    let (plan, random) = (plan("decoder --code rs255-239 --erasures --lanes 16"), &mut seeded(5));
    let erased = |count: usize| {
        let mut word = codeword(plan.code(), random);
        add_errors(&mut word[32..48], 16, 8, random);
        Sent { erased: (32..32 + count).collect(), ..word.into() }
    };
    let received = Bench::new(&plan).run_at_full_rate(&[16, 17, 200].map(erased));
    assert_eq!(received.iter().map(|frame| frame.verdict.failed).collect::<Vec<_>>(), [false, true, true]);
}

#[test]
fn the_largest_sizes_work() {
    for flags in [
        "decoder --n 4095 --k 4031 --m 12 --lanes 128",
        "decoder --n 72 --k 64 --lanes 72 --forney parallel",
        "decoder --n 600 --k 344 --m 10 --lanes 2 --solver epibma",
        "decoder --code g709 --lanes 16 --interleave 16",
        "encoder --n 4095 --k 4030 --m 12 --lanes 128 --variable-length",
        "checker --n 128 --k 64 --lanes 128",
    ] {
        let (plan, random) = (plan(flags), &mut seeded(6));
        let frames: Vec<_> =
            (0..3).map(|_| crate::support::traffic::random_frame(&plan, false, random)).collect();
        assert_eq!(Bench::new(&plan).run_at_full_rate(&frames).len(), 3);
    }
}
