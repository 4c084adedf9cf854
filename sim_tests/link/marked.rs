//! What a receiver promises on a link with a marker. The hardware is held to the model in `hardware.rs`.

use rand::Rng;
use rsfec::internals::{FrameCodec, Marker, Scrambler};

use super::line::{add_bit_errors, good, invert, lost, noise, slipped, TestLink};
use crate::support::words::seeded;

#[test]
fn the_sequences_start_as_their_standards_say() {
    let start = |scrambler: Scrambler| scrambler.symbols(5, 8);
    assert_eq!(start(Scrambler::CCSDS), [0xff, 0x48, 0x0e, 0xc0, 0x9a]);
    assert_eq!(start(Scrambler::CCSDS_LONG), [0x1c, 0x71, 0xb9, 0x1b, 0xa9]);
    assert_eq!(start(Scrambler::CCSDS_TC), [0xff, 0x39, 0x9e, 0x5a, 0x68]);
    assert_eq!(start(Scrambler::PN9), [0xff, 0xe1, 0x1d, 0x9a, 0xed]);
    assert_eq!(Scrambler::PN9.symbols(4, 10), [0x3ff, 0x211, 0x366, 0x2ed]);
    assert_eq!(start(Scrambler::DVB), [0x03, 0xf6, 0x08, 0x34, 0x30]);
    assert_eq!(Scrambler::parse("1,3,5,8:11111111").unwrap(), Some(Scrambler::CCSDS));
    assert_eq!(Scrambler::name(Some(Scrambler::DVB)), "14,15:000000111111011");
    let longest = Scrambler::parse(&format!("32:1{}", "0".repeat(31))).unwrap().unwrap();
    assert_eq!(longest.symbols(5, 8), [0x80, 0, 0, 0, 0x80]);
}

#[test]
fn a_marker_that_is_like_itself_shifted_must_be_exact() {
    let tolerances = |text: &str| {
        let tolerances = text.parse::<Marker>().unwrap().tolerances();
        [tolerances.clear, tolerances.faint, tolerances.expected]
    };
    assert_eq!(tolerances("1acffc1d"), [1, 2, 3]);
    assert_eq!(tolerances("034776c7272895b0"), [3, 4, 5]);
    assert_eq!(tolerances("faf320"), [0, 1, 2]);
    assert_eq!(tolerances("eb90"), [0, 0, 1]);
    assert_eq!(tolerances("47"), [0, 0, 0]);
    assert_eq!(tolerances("aaaaaaab"), [0, 0, 0]);
}

#[test]
fn no_frame_is_lost_at_any_offset_in_either_polarity() {
    let (link, random) = (TestLink::new("--link ccsds --interleave 2"), &mut seeded(1));
    for offset in 0..64 {
        let (sent, is_inverted) = (link.messages(3, random), offset % 3 == 0);
        let mut line = [noise(500 + offset, random), link.send(&sent), noise(3000, random)].concat();
        if is_inverted {
            invert(&mut line);
        }
        let (frames, state) = link.model(&line);
        assert_eq!((good(&frames), frames.len(), state.inverted), (sent, 3, is_inverted), "offset {offset}");
    }
}

#[test]
fn a_slip_anywhere_passes_no_wrong_frame_and_costs_at_most_two() {
    let random = &mut seeded(2);
    for flags in ["", "--interleave 4 --line-bits 32", "--scrambler none --line-bits 1", "--line-bits 64"] {
        let link = TestLink::new(&format!("--link ccsds {flags}"));
        let (period, reach) = (link.format.period(), 8 * 17 * link.format.depth);
        // Under the randomiser, an idle frame that is out by a bit is still a codeword.
        let idle = (1..=5).map(|first| [vec![first], vec![0; link.format.message_length() - 1]].concat());
        for sent in [link.messages(5, random), idle.collect()] {
            let line = link.send(&sent);
            let around_marker = (0..48).chain(period - 10..period);
            let places =
                around_marker.chain((48..reach).step_by(reach / 6)).chain([period / 2, period - reach / 2]);
            for (place, change) in places.flat_map(|place| [-8, -1, 1, 8].map(|change| (place, change))) {
                let frame = random.gen_range(0..3);
                let frames = link.receive(&slipped(&line, frame * period + place, change, random));
                let case = format!("{flags}: {change} bits at {place} of frame {frame}");
                assert!(lost(&sent, &frames, &case) <= 2, "{case}");
            }
        }
    }
}

#[test]
fn nor_does_a_longer_slip_or_a_change_of_polarity() {
    let (link, random) = (TestLink::new("--link ccsds --interleave 2"), &mut seeded(3));
    let (sent, period) = (link.messages(5, random), link.format.period());
    let line = link.send(&sent);
    for place in [32, 40, 48, 100] {
        for bytes in (-40..=40).chain([-500, -490]).filter(|&bytes| bytes != 0) {
            let frames = link.receive(&slipped(&line, period + place, 8 * bytes, random));
            assert!(
                lost(&sent, &frames, &format!("{bytes} bytes at {place}")) <= 2,
                "{bytes} bytes at {place}"
            );
        }
        let mut flipped = line.clone();
        invert(&mut flipped[period + place..]);
        let (frames, state) = link.model(&flipped);
        assert!(lost(&sent, &frames, "polarity") <= 2 && state.inverted && state.lock_losses == 1);
    }
}

/// The risk that the manual states, which also shows that the tests above have something to catch.
#[test]
fn a_last_frame_that_lost_just_its_first_byte_looks_like_one_with_a_wrong_last_byte() {
    let (link, random) = (TestLink::new("--link ccsds"), &mut seeded(4));
    let sent = link.messages(1, random);
    let line = [slipped(&link.send(&sent), 32, -8, random), noise(500, random)].concat();
    let received = good(&link.receive(&line));
    assert!(received.len() == 1 && received != sent);
}

#[test]
fn lone_frames_and_the_last_of_each_burst_are_received() {
    let (link, random) = (TestLink::new("--link ccsds"), &mut seeded(5));
    let (mut line, mut sent) = (Vec::new(), Vec::new());
    for burst in 0..200 {
        let messages = link.messages(1 + burst % 3, random);
        let mut bits = link.send(&messages);
        // Up to two wrong bits in the first marker, and some in its frame.
        (0..burst % 3).for_each(|_| bits[random.gen_range(0..32)] ^= 1);
        (0..burst % 5).for_each(|_| bits[random.gen_range(40..2000)] ^= 1);
        if random.gen() {
            invert(&mut bits);
        }
        // A marker with two wrong digits is not enough to end the wait for one that is missing.
        let gap = random.gen_range(200..5000) + if burst % 3 == 2 { link.format.period() } else { 0 };
        line.extend([noise(gap, random), bits].concat());
        sent.extend(messages);
    }
    assert_eq!(lost(&sent, &link.receive(&line), "bursts"), 0);
}

#[test]
fn a_clean_frame_is_good_however_soon_the_next_burst_comes() {
    let (link, random) = (TestLink::new("--link ccsds"), &mut seeded(6));
    for gap in 0..140 {
        let sent = link.messages(2, random);
        let line = [link.send(&sent[..1]), noise(gap, random), link.send(&sent[1..])].concat();
        assert_eq!(good(&link.receive(&line)), sent, "a gap of {gap} bits");
    }
}

#[test]
fn a_lock_rides_over_a_ruined_marker_and_holds_with_three_wrong_bits_in_each() {
    let (link, random) = (TestLink::new("--link ccsds"), &mut seeded(7));
    let (sent, period) = (link.messages(12, random), link.format.period());
    let mut line = link.send(&sent);
    for marker in line.chunks_mut(period).skip(1) {
        (0..3).for_each(|third| marker[10 * third + random.gen_range(0..10)] ^= 1);
    }
    line[3 * period..][..32].fill(0);
    line[7 * period..][..32].copy_from_slice(&noise(32, random));
    let (frames, state) = link.model(&line);
    assert_eq!((good(&frames), state.lock_losses), (sent, 0));
}

#[test]
fn a_marker_inside_the_frames_does_not_upset_a_lock() {
    let (link, random) = (TestLink::new("--link ccsds --scrambler none"), &mut seeded(8));
    let mut sent = link.messages(6, random);
    sent.iter_mut().for_each(|message| message[50..54].copy_from_slice(&[0x1a, 0xcf, 0xfc, 0x1d]));
    assert_eq!(good(&link.receive(&link.send(&sent))), sent);
}

#[test]
fn at_a_bit_error_rate_of_3e_3_every_correctable_frame_is_received() {
    let (link, random) = (TestLink::new("--link ccsds --scrambler none"), &mut seeded(9));
    let mut line = link.send(&link.messages(3000, random));
    add_bit_errors(&mut line[32..], 3e-3, random);
    let codec = FrameCodec::new(&link.format.code, 1, true);
    let aligned = |unit: &[u16]| {
        let mut word: Vec<_> =
            unit[32..].chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect();
        codec.decode(&mut word, &[])[0].map(|_| word[..223].to_vec())
    };
    let correctable: Vec<_> = line.chunks(link.format.period()).filter_map(aligned).collect();
    let (frames, state) = link.model(&line);
    assert!(correctable.len() > 2990 && good(&frames) == correctable && state.lock_losses == 0);
}

#[test]
fn noise_and_silence_give_no_good_frame() {
    let (link, random) = (TestLink::new("--link ccsds"), &mut seeded(10));
    assert!(good(&link.receive(&noise(4_000_000, random))).is_empty());
    // Software often fills a dropout with zeros, which the randomiser turns into a codeword.
    let (sent, period) = (link.messages(6, random), link.format.period());
    for (level, units) in [(0, 1), (1, 1), (0, 2)] {
        let mut line = link.send(&sent);
        line[2 * period..][..units * period].fill(level);
        line.extend(vec![level; 3 * period]);
        assert_eq!(lost(&sent, &link.receive(&line), "silence"), units);
    }
}
