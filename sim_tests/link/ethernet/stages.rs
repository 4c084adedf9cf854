//! The stages alone, and the words that others have published.

use rand::Rng;
use rsfec::internals::hdl::prelude::*;
use rsfec::internals::hdl::reset;
use rsfec::internals::link::ethernet::model::{detranscode, transcode, Block, PayloadScrambler};
use rsfec::internals::link::ethernet::*;
use rsfec::internals::Codec;
use rsfec::Symbol;

use super::traffic::{kr4, scrambled, FAULT};
use crate::support::blocks::{bus, symbols};
use crate::support::words::{random_symbols, seeded};

fn drive(port: &mut Block66<In>, block: Block) {
    port.header.next = block.header.into();
    port.low.next = (block.payload as u32 as usize).into();
    port.high.next = ((block.payload >> 32) as usize).into();
}

fn shown(port: &Block66<Out>) -> Block {
    Block {
        header: port.header.val().index(),
        payload: port.low.val().index() as u64 | (port.high.val().index() as u64) << 32,
    }
}

/// By the hardware.
fn transcoded(blocks: &[Block]) -> Vec<Symbol> {
    let (mut stage, mut bits) = (Transcoder::new(), Vec::new());
    for cycle in 0..blocks.len() + Transcoder::LATENCY {
        stage.valid.next = cycle < blocks.len();
        drive(&mut stage.block, blocks[cycle % blocks.len()]);
        clock_cycle(&mut stage);
        if stage.group_valid.val() {
            let lanes = stage.group.val().iter().zip(stage.group.shape().widths()).collect::<Vec<_>>();
            bits.extend(
                lanes
                    .into_iter()
                    .flat_map(|(lane, width)| (0..width).map(move |bit| (lane >> bit & 1) as Symbol)),
            );
        }
    }
    bits
}

/// The bits of the word of these 80 blocks.
fn word(blocks: &[Block]) -> Vec<Symbol> {
    let message = transcoded(blocks);
    assert_eq!(message, blocks.chunks(4).flat_map(transcode).collect::<Vec<_>>());
    let message: Vec<_> =
        message.chunks(10).map(|bits| bits.iter().rev().fold(0, |symbol, bit| symbol << 1 | bit)).collect();
    Codec::new(&kr4())
        .encode(&message)
        .into_iter()
        .flat_map(|symbol| (0..10).map(move |bit| symbol >> bit & 1))
        .collect()
}

fn hex(bits: &[Symbol]) -> String {
    bits.chunks(4).map(|bits| format!("{:x}", bits.iter().fold(0, |digit, bit| digit << 1 | bit))).collect()
}

/// The idles are those of IEEE 802.3 annex 74A, and the word is that of annex 91A. Both have the first bit in time leftmost.
#[test]
fn idles_give_the_word_of_the_standard() {
    let blocks = scrambled([Block::IDLE; 80], 0x40ea_1e77_eed3_01ec_u64.reverse_bits());
    assert_eq!(blocks[0].payload.reverse_bits(), 0xad5a_3bf8_6d9a_cf5c);
    let word = word(&blocks);
    assert_eq!(word[..5], [0, 0, 1, 0, 1]);
    assert_eq!(hex(&word[5..257]), "a5a3bf86d9acf5cde55cb85df0f7ca0e6ccff8e8212b1c6d63bc6c309000638");
    assert_eq!(hex(&word[MESSAGE_BITS..]), "ed0e78f1734bc808a38c0c417bd68f36825");
}

/// Beihang-yuting/eth_work captured this word from commercial verification IP. It has the last bit in time leftmost.
#[test]
fn remote_faults_give_a_captured_word() {
    let mut word = word(&scrambled([FAULT; 80], 0x29fa_0da1_6c68_54c7));
    word.reverse();
    assert_eq!(hex(&word[..140]), "f16a01f22734a31387b2ef7c241e829c2ee");
}

#[test]
fn every_mix_of_blocks_is_transcoded_and_comes_back() {
    let random = &mut seeded(1);
    for pattern in 0..16 * TYPES.len() {
        let mut block = |index: usize| match pattern >> index & 1 {
            1 => Block::data(random.gen()),
            _ => Block::control(random.gen::<u64>() << 8 | u64::from(TYPES[pattern / 16])),
        };
        let (plain, last): (Vec<_>, u64) = ((0..4).map(&mut block).collect(), random.gen());
        let mut blocks = scrambled(plain, last);
        assert_eq!(detranscode(&transcoded(&blocks), last), blocks);
        blocks[pattern % 4].header = [0, INVALID][pattern % 2];
        assert_eq!(transcoded(&blocks), transcode(&blocks));
        assert!(detranscode(&transcode(&blocks), last).iter().all(|block| block.header == INVALID));
    }
}

#[test]
fn the_scrambler_follows_its_polynomial_and_the_descrambler_needs_no_start() {
    let random = &mut seeded(2);
    let plain: Vec<_> = (0..20).map(|_| Block::data(random.gen())).collect();
    let run = |mut stage: SelfSynchronisingScrambler, blocks: &[Block]| -> Vec<Block> {
        let pass = |&block: &Block| {
            drive(&mut stage.d, block);
            for step in [false, true] {
                stage.step.next = step;
                clock_cycle(&mut stage);
            }
            shown(&stage.q)
        };
        blocks.iter().map(pass).collect()
    };
    let line = run(SelfSynchronisingScrambler::scrambler(), &plain);
    let bit = |blocks: &[Block], at: usize| blocks[at / 64].payload >> (at % 64) & 1;
    assert!(
        (58..1280).all(|at| bit(&line, at) == bit(&plain, at) ^ bit(&line, at - 39) ^ bit(&line, at - 58))
    );
    assert_eq!(run(SelfSynchronisingScrambler::descrambler(), &line[5..])[1..], plain[6..]);
    assert_eq!(PayloadScrambler(line[0].payload).descramble(line[1]), plain[1]);
}

#[test]
fn a_gearbox_keeps_every_bit_in_order() {
    let random = &mut seeded(3);
    for (from, to) in [(66, 110), (110, 66), (64, 110), (110, 64), (7, 3)] {
        let (mut stage, sent) = (
            WindowGearbox::new(&Gears::plain(&lanes(from, 1), &lanes(to, 1))),
            random_symbols(20 * from * to, 1, random),
        );
        let (mut beats, mut given) = (sent.chunks(from).peekable(), Vec::new());
        reset(&mut stage);
        for _ in 0..60 * (from + to) {
            (stage.beats.valid.next, stage.pull.next) =
                (beats.peek().is_some() && random.gen_bool(0.7), random.gen_bool(0.7));
            stage.beats.payload.next = bus(beats.peek().copied().unwrap_or_default());
            settle(&mut stage);
            beats.next_if(|_| stage.beats.valid.val() && stage.beats.ready.val());
            given.extend(symbols(stage.q.val()).into_iter().filter(|_| stage.valid.val()));
            tick(&mut stage);
        }
        assert!(given == sent, "{from} to {to}");
    }
}
