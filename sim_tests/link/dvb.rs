//! What a DVB receiver promises. The hardware is held to the model in `hardware.rs`.

use rand::Rng;
use rsfec::internals::dvb::{DELAY, ERROR_INDICATOR};
use rsfec::internals::Codec;

use super::line::{add_bit_errors, good, invert, lost, noise, slipped, Bits, TestLink};
use crate::support::words::seeded;

const WORD_BITS: usize = 8 * 204;

fn bytes(line: &[u16]) -> Vec<u16> {
    line.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect()
}

/// Word `index` of a line that starts with a packet, by the standard's formula.
fn word(bytes: &[u16], index: usize) -> Vec<u16> {
    (0..204).map(|at| bytes[204 * (index + at % 12) + at]).collect()
}

#[test]
fn the_transmitter_follows_the_standard() {
    let link = TestLink::new("--link dvb");
    let line = bytes(&link.send(&vec![[vec![0x47], vec![0; 187]].concat(); 21]));
    // The standard's register of 15 stages, which runs on through seven of the eight sync bytes.
    let mut stages = vec![1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0];
    let step = |_| {
        stages.insert(0, stages[13] ^ stages[14]);
        stages[0]
    };
    let sequence = bytes(&(0..8 * 1503).map(step).collect::<Bits>());
    for index in 0..10 {
        let sync = if index % 8 == 0 { 0xb8 } else { 0x47 };
        let packet = [&[sync], &sequence[188 * (index % 8)..][..187]].concat();
        assert_eq!(word(&line, index), Codec::new(&link.format.code).encode(&packet), "packet {index}");
    }
}

#[test]
fn locking_costs_at_most_16_packets_from_any_bit_in_either_polarity() {
    let (link, random) = (TestLink::new("--link dvb"), &mut seeded(1));
    let sent = link.messages(50, random);
    let line = link.send(&sent);
    for case in 0..64 {
        let (start, is_inverted) = (random.gen_range(0..8 * WORD_BITS), case % 2 == 1);
        let mut line = [&noise(case * 101, random), &line[start..]].concat();
        if is_inverted {
            invert(&mut line);
        }
        let (frames, state) = link.model(&line);
        let whole = &sent[start.div_ceil(WORD_BITS)..sent.len() - DELAY];
        assert!(lost(whole, &frames, "locking") <= 16 && whole.ends_with(&good(&frames)), "case {case}");
        assert_eq!((frames.len(), state.inverted), (good(&frames).len(), is_inverted));
    }
}

#[test]
fn no_slip_cut_or_change_of_polarity_passes_a_wrong_packet() {
    let (link, random) = (TestLink::new("--link dvb"), &mut seeded(2));
    let null = [vec![0x47, 0x1f, 0xff, 0x10], vec![0xff; 184]].concat();
    for sent in [link.messages(80, random), vec![null; 80]] {
        let line = link.send(&sent);
        let cuts = (1..8).map(|packets| -packets * WORD_BITS as isize);
        for change in [-96, -8, -1, 0, 1, 8, 96].into_iter().chain(cuts) {
            for place in [0, 4, 8, 100, WORD_BITS - 1, random.gen_range(0..WORD_BITS)] {
                let at = random.gen_range(24..32) * WORD_BITS + place;
                let mut line = slipped(&line, at, change, random);
                if change == 0 {
                    invert(&mut line[at..]);
                }
                let (frames, case) = (link.receive(&line), format!("{change} bits at {at}"));
                assert!(lost(&sent[8..sent.len() - DELAY], &frames, &case) <= 32, "{case}");
                let mut bad = frames.iter().filter(|frame| !frame.is_good()).map(|frame| &frame.message);
                assert!(
                    bad.all(|packet| packet[0] == 0x47 && packet[1] as u8 & ERROR_INDICATOR != 0),
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn a_burst_that_inverts_a_sync_byte_costs_nothing() {
    let (link, random) = (TestLink::new("--link dvb"), &mut seeded(3));
    let sent = link.messages(50, random);
    for packet in 20..28 {
        let mut line = link.send(&sent);
        invert(&mut line[packet * WORD_BITS - 320..][..8 * 96]);
        assert_eq!(good(&link.receive(&line)), sent[8..sent.len() - DELAY]);
    }
}

#[test]
fn at_a_bit_error_rate_of_3e_3_every_correctable_packet_is_received() {
    let (link, random) = (TestLink::new("--link dvb"), &mut seeded(4));
    let sent = link.messages(3000, random);
    let mut line = link.send(&sent);
    add_bit_errors(&mut line[20 * WORD_BITS..], 3e-3, random);
    let (codec, bytes) = (Codec::new(&link.format.code), bytes(&line));
    let correctable =
        (8..sent.len() - DELAY).filter(|&index| codec.decode(&mut word(&bytes, index), &[]).is_some());
    let correctable: Vec<_> = correctable.map(|index| sent[index].clone()).collect();
    let (frames, state) = link.model(&line);
    assert!(correctable.len() < frames.len() && good(&frames) == correctable && state.lock_losses == 0);
}

#[test]
fn noise_and_silence_give_no_good_packet() {
    let (link, random) = (TestLink::new("--link dvb"), &mut seeded(5));
    assert!(link.receive(&noise(4_000_000, random)).is_empty());
    let sent = link.messages(40, random);
    let line = [link.send(&sent), vec![0; 40 * WORD_BITS]].concat();
    assert_eq!(lost(&sent, &link.receive(&line), "silence"), 8 + DELAY);
}
