//! `decode` exits with 1 where other settings explain a file clearly better, and only there.

use rand::seq::SliceRandom;
use rand::Rng;
use rsfec::internals::opinion::{GoodFrame, Reading, SecondOpinion};
use rsfec::internals::{FrameCodec, Scrambler};
use rsfec::{Code, Preset};

use crate::support::payloads::{payload, Payload, KINDS};
use crate::support::sandbox::Sandbox;
use crate::support::words::{add_errors, raw_bytes, seeded};

/// A sandbox with messages of 223 bytes in `in`, and `line` as they are encoded with `flags`.
fn encoded(kind: Payload, messages: usize, flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in", raw_bytes(&payload(kind, messages, 223, 8, &mut seeded(1)), 8));
    sandbox.run(&format!("encode in line {flags}")).exits(0);
    sandbox
}

#[test]
fn a_slip_is_noticed_at_either_end_and_in_mid_file_and_its_advice_mends_it() {
    for (kind, depth) in [(Payload::Random, 1), (Payload::Counter, 4), (Payload::Random, 2)] {
        let flags = format!("--code ccsds --interleave {depth}");
        let sandbox = encoded(kind, 40 * depth, &flags);
        let (line, length) = (sandbox.read("line"), 255 * depth);
        let marker_in_front = [&[0x1a, 0xcf, 0xfc, 0x1d], &line[..]].concat();
        let dropped = [&line[..20 * length], &line[20 * length + 1..]].concat();
        for (capture, place, skip) in [
            (&marker_in_front[..], "4 symbol(s) later", 4),
            (&line[3..], "3 symbol(s) earlier", length - 3),
            (&dropped, "1 symbol(s) earlier", 21 * length - 1),
        ] {
            let command = format!("decode - out --json {flags}");
            sandbox
                .pipe(&command, &capture[..39 * length])
                .exits(1)
                .warns(place)
                .warns(&format!("--skip {skip} "));
            sandbox.pipe(&format!("{command} --skip {skip}"), capture).exits(0);
            assert!(sandbox.read("in").ends_with(&sandbox.read("out")), "{flags}: {place}");
        }
    }
}

#[test]
fn a_default_scrambler_that_leaves_the_messages_scrambled_is_named_and_a_given_one_is_obeyed() {
    for (flags, scrambler, default) in [
        ("--link ccsds", "none", "ccsds"),
        ("--link ccsds --interleave 4", "none", "ccsds"),
        ("--code ccsds", "ccsds", "none"),
    ] {
        for kind in [Payload::Text, Payload::Counter, Payload::Sparse] {
            let sandbox = encoded(kind, 8, &format!("{flags} --scrambler {scrambler}"));
            sandbox
                .run(&format!("decode line out --json {flags}"))
                .exits(1)
                .warns(&format!("--scrambler {scrambler};"));
            sandbox.run(&format!("decode line out {flags} --scrambler {default}")).exits(0);
            assert_ne!(sandbox.read("out"), sandbox.read("in"));
            sandbox.run(&format!("decode line out {flags} --scrambler {scrambler}")).exits(0);
            assert_eq!(sandbox.read("out"), sandbox.read("in"));
        }
    }
}

#[test]
fn words_with_more_parity_than_the_code_are_noticed() {
    for (code, other, advice) in [
        ("--code rs255-223", "", "16 more parity symbols"),
        ("--code ccsds", "--code ccsds-e8", "--k 223 --poly 0x187 --first-root 112"),
        ("--code rs255-223", "--code rs255-223 --k 224", "1 more parity"),
    ] {
        for kind in [Payload::Random, Payload::Text] {
            encoded(kind, 12, code).run(&format!("decode line out --json {other}")).exits(1).warns(advice);
        }
    }
}

#[test]
fn a_last_word_with_something_appended_is_noticed() {
    let sandbox = Sandbox::new();
    let word = sandbox.pipe("encode - -", *b"hello\n").exits(0).stdout;
    for appended in [&b"\n"[..], b"\r\n", b"x", &[0; 3], &[0; 100], &[0; 300]] {
        let run = sandbox.pipe("decode - out --json", [&word, appended].concat());
        run.exits(1).warns(&format!("cut the last {} symbol", appended.len()));
    }
}

#[test]
fn a_thousand_sound_files_raise_no_alarm() {
    let random = &mut seeded(2);
    for file in 0..1000 {
        let preset = Preset::find(
            ["ccsds", "rs255-239", "ccsds-e8", "dvb", "kr4", "cd-c1", "uwb"].choose(random).unwrap(),
        )
        .unwrap();
        let (code, depth, kind) =
            (preset.code(), *[1, 1, 2, 4].choose(random).unwrap(), KINDS[file % KINDS.len()]);
        let scrambler = random.gen_bool(0.5).then_some(Scrambler::CCSDS);
        let reading = Reading {
            scrambler,
            is_scrambler_assumed: true,
            ..Reading::new(&code, depth, preset.dual_basis)
        };
        let mut symbols = payload(kind, random.gen_range(1..30), code.k() * depth, code.m(), random);
        symbols.truncate(symbols.len() - random.gen_range(0..code.k()) * depth * (file % 2));
        let objections = objections(&reading, &symbols, file % 3 == 0, random);
        assert_eq!(objections, [""; 0], "file {file}: {kind:?} in {} at depth {depth}", preset.name);
    }
}

/// To the frames of `symbols`, with errors that the code corrects. `in_bursts` they often lie at a frame's ends.
fn objections(reading: &Reading, symbols: &[u16], in_bursts: bool, random: &mut impl Rng) -> Vec<String> {
    let (code, codec): (&Code, &FrameCodec) = (&reading.code, &reading.codec);
    let mut opinion = SecondOpinion::new(reading);
    for (index, message) in symbols.chunks(code.k() * reading.depth).enumerate() {
        let corrected = codec.encode(message);
        let (mut received, errors) = (corrected.clone(), random.gen_range(0..=code.t()));
        let last = received.len() - errors;
        let start = [0, last, random.gen_range(0..=last), random.gen_range(0..=last)][random.gen_range(0..4)];
        add_errors(
            if in_bursts { &mut received[start..][..errors] } else { &mut received },
            errors,
            code.m(),
            random,
        );
        let (first_word, lead) = (index * reading.depth, Some(&[][..]));
        opinion.see(&GoodFrame { first_word, position: 0, lead, received: &received, corrected: &corrected });
    }
    opinion.objections()
}
