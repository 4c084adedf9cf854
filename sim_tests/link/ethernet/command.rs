//! `--link 25g` on the command line.

use super::traffic::{bits, damage, frames_in, traffic, transmit};
use crate::support::sandbox::Sandbox;
use crate::support::words::{random_symbols, seeded};
use rsfec::internals::link::ethernet::model::Block;

fn packed(bits: &[u16]) -> Vec<u8> {
    bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | bit as u8)).collect()
}

#[test]
fn both_engines_encode_and_decode_files() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(1));
    let (frames, sent) = traffic(&[64, 100, 1518], 300, random);
    sandbox.write("blocks", packed(&bits(&sent)));
    let mut line = transmit(&sent, 1024);
    let clean = packed(&line);
    damage(&mut line, |_| 7, random);
    sandbox.write("noisy", packed(&[random_symbols(13, 1, random), line].concat()));
    for engine in ["model", "hdl", "hdl --line-bits 64"] {
        sandbox.run(&format!("encode blocks line --link 25g --engine {engine}")).exits(0);
        assert!(sandbox.read("line").starts_with(&clean), "{engine}");
        sandbox.run(&format!("decode line back --link 25g --engine {engine}")).exits(0);
        assert!(sandbox.read("back").starts_with(&packed(&bits(&sent[..sent.len() / 4 * 4]))), "{engine}");
        let report = sandbox
            .run(&format!("decode noisy out --link 25g --output-format bits --json --engine {engine}"))
            .exits(0)
            .json();
        assert_eq!(report["corrected_symbols"], 7 * clean.len() / 660);
        let out: Vec<u16> = sandbox.read("out").into_iter().map(u16::from).collect();
        assert_eq!(frames_in(&out.chunks(66).map(Block::from_bits).collect::<Vec<_>>()), frames);
    }
}

#[test]
fn sim_sends_frames_and_loses_those_of_failed_words() {
    let sandbox = Sandbox::new();
    let file: Vec<u8> =
        random_symbols(12_000, 8, &mut seeded(2)).into_iter().map(|byte| byte as u8).collect();
    sandbox.write("in", &file);
    let report = sandbox.run("sim in --link 25g --output out --json").exits(0).json();
    assert!(
        sandbox.read("out") == file
            && report["errors_added"] == report["corrected_symbols"]
            && report["errors_added"] != 0
    );
    let report = sandbox.run("sim --link 25g --line-bits 64 --errors 8 --json").exits(1).json();
    assert!(report["lost_frames"] == report["frames"] && report["wrongly_accepted_words"] == 0);
}

#[test]
fn what_does_not_suit_it_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "These are words, and not blocks. ".repeat(100));
    sandbox.write("short", [0x55; 10]);
    for (command, reason) in [
        ("gen decoder", "ask for a receiver"),
        ("gen receiver --line-bits 32", "use 66 or 64"),
        ("gen receiver --code kp4", "has the code kr4"),
        ("gen receiver --interleave 2", "--interleave does not apply"),
        ("gen transmitter --bypass", "--bypass does not apply"),
        ("gen receiver --marker 1acffc1d", "its own marker"),
        ("encode text out --format hex", "--format packed"),
        ("encode text out", "sync headers are invalid"),
        ("encode short out", "whole blocks"),
        ("detect text", "is for gen"),
        ("ber", "is for gen"),
    ] {
        sandbox.run(&format!("{command} --link 25g")).refuses(reason);
    }
    sandbox.run("decode text out --link 25g --json").exits(1).warns("no marker was found");
}
