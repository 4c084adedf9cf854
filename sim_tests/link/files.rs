//! What `encode` and `decode` make of files of line bits.

use rand::seq::SliceRandom;
use rand::Rng;
use rsfec::internals::{FrameCodec, Scrambler};
use rsfec::Code;

use super::line::{bytes, fill, noise, packed, TestLink};
use crate::support::payloads::{payload, KINDS};
use crate::support::sandbox::Sandbox;
use crate::support::words::{raw_bytes, seeded};

#[test]
fn what_encode_writes_decode_gives_back_whole() {
    let links = [
        "--link ccsds",
        "--link ccsds --scrambler none --interleave 2",
        "--link dvb",
        "--marker 7e --n 64 --k 48",
        "--marker b2d --scrambler 2,5:00101 --n 15 --k 11 --m 4",
        "--marker eb90 --n 7 --k 3 --m 3 --line-bits 1",
        "--marker faf320 --scrambler ccsds-long --n 24 --k 18 --m 10 --puncture 2",
    ];
    let (sandbox, random) = (Sandbox::new(), &mut seeded(1));
    for (link, format) in
        links.iter().flat_map(|flags| ["raw", "hex", "dec", "bits", "packed"].map(|format| (flags, format)))
    {
        let link = TestLink::new(link);
        let (flags, m, prefix) = (&link.flags, link.format.code.m(), link.format.protocol.message_prefix());
        for kind in KINDS.choose_multiple(random, 3) {
            let (length, count) = (link.format.message_length(), random.gen_range(1..5));
            let mut symbols = payload(*kind, count, length, m, random);
            symbols.chunks_mut(length).for_each(|message| message[..prefix.len()].copy_from_slice(prefix));
            sandbox.write("in", raw_bytes(&symbols, m));
            sandbox.run(&format!("encode {flags} --output-format {format} in line")).exits(0);
            sandbox.run(&format!("decode {flags} --format {format} --output-format raw line out")).exits(0);
            assert!(sandbox.read("out") == sandbox.read("in"), "{flags} {format} {kind:?}");
        }
    }
}

#[test]
fn a_message_that_would_look_like_fill_on_the_line_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("in", bytes(&[vec![7; 223], Scrambler::CCSDS.symbols(223, 8)]));
    sandbox.run("encode --link ccsds in line").refuses("would not give message 1 back");
    assert_eq!(sandbox.names(), ["in"]);
}

#[test]
fn frames_that_noise_took_are_counted_and_fill_is_not() {
    let (sandbox, link, random) = (Sandbox::new(), TestLink::new("--link ccsds"), &mut seeded(2));
    let (sent, period) = (link.messages(7, random), link.format.period());
    for (gap, missing) in
        [(noise(2 * period, random), 2), (noise(3 * period, random), 3), (fill(0x55, 2 * period), 0)]
    {
        sandbox.write("in", packed(&[link.send(&sent[..3]), gap, link.send(&sent[3..])].concat()));
        let run = sandbox.run("decode --link ccsds in out --json").exits(i32::from(missing > 0));
        assert_eq!(
            (run.json()["missing_frames"].as_u64(), sandbox.read("out")),
            (Some(missing), bytes(&sent))
        );
    }
}

#[test]
fn a_short_marker_is_refused_for_bursts_in_noise() {
    let (sandbox, link, random) =
        (Sandbox::new(), TestLink::new("--n 64 --k 48 --marker 7e"), &mut seeded(3));
    let sent = link.messages(20, random);
    sandbox.write("in", packed(&link.send_apart(&sent, || noise(random.gen_range(100..900), random))));
    sandbox.run("decode --n 64 --k 48 --marker 7e in out --json").exits(1).warns("cannot serve bursts");
}

#[test]
fn good_only_leaves_frames_out_and_the_log_has_them_all_with_their_bits() {
    let (sandbox, link, random) =
        (Sandbox::new(), TestLink::new("--link ccsds --n 40 --k 36"), &mut seeded(4));
    let sent = link.messages(3, random);
    let mut line = [vec![0; 21], link.send_apart(&sent, || vec![1; 3])].concat();
    line[21 + 32 + 8 * 5] ^= 1;
    line[500..580].fill(0);
    sandbox.write("in", packed(&line));
    for engine in ["model", "hdl"] {
        sandbox
            .run(&format!("decode {} --engine {engine} --skip 1 --good-only --log log in out", link.flags))
            .exits(1);
        assert_eq!(sandbox.read("out"), bytes(&[sent[0].clone(), sent[2].clone()]));
        let log = "index,verdict,corrections,positions,start_bit\n0,corrected,1,5,21\n1,failed,0,,376\n2,clean,0,,731\n";
        assert_eq!(sandbox.text("log"), log);
    }
}

#[test]
fn a_lock_on_a_marker_in_the_payload_is_noticed() {
    let (sandbox, link, random) =
        (Sandbox::new(), TestLink::new("--link ccsds --scrambler none"), &mut seeded(5));
    let mut sent = link.messages(8, random);
    sent.iter_mut().for_each(|message| message[4..8].copy_from_slice(&[0x1a, 0xcf, 0xfc, 0x1d]));
    sandbox.write("in", &packed(&link.send(&sent))[2..]);
    sandbox
        .run(&format!("decode {} in out --json", link.flags))
        .exits(1)
        .warns("8 symbol(s) earlier")
        .warns("--skip 257 ");
    sandbox.run(&format!("decode {} in out --skip 257", link.flags)).exits(0);
    assert_eq!(sandbox.read("out"), bytes(&sent[1..]));
}

#[test]
fn words_that_hold_their_marker_are_not_passed_off_as_frames_behind_it() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(6));
    let codec = FrameCodec::new(&Code::preset("g709").unwrap(), 16, false);
    let mut rows = payload(KINDS[0], 12, 239 * 16, 8, random);
    rows.chunks_mut(4 * 239 * 16)
        .for_each(|frame| frame[..6].copy_from_slice(&[0xf6, 0xf6, 0xf6, 0x28, 0x28, 0x28]));
    sandbox.write("in", bytes(&rows.chunks(239 * 16).map(|row| codec.encode(row)).collect::<Vec<_>>()));
    sandbox
        .run("decode --code g709 --interleave 16 --marker f6f6f6282828 --good-only in out --json")
        .exits(1)
        .warns("3 frame(s) may be out of step");
    assert_eq!(sandbox.text("out"), "");
}
