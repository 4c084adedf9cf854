//! Both cores in the simulator, against the model and against what a MAC needs.

use rand::Rng;
use rsfec::internals::link::ethernet::model::{Block, PayloadScrambler};
use rsfec::internals::link::ethernet::{CONTROL, DATA, WORD_BITS};
use rsfec::internals::{Plan, SublayerDriver};
use rsfec::Symbol;

use super::traffic::*;
use crate::support::words::{random_symbols, seeded};

/// The output while `input` is offered in this `share` of the cycles, without the blocks of a receiver that is not locked.
fn run(plan: &Plan, input: &[Symbol], share: f64) -> Vec<Symbol> {
    let (mut driver, random, mut output) = (SublayerDriver::new(plan), &mut seeded(9), Vec::new());
    driver.push(input);
    while !driver.is_hungry() {
        let beat = driver.step(random.gen_bool(share), |_| {});
        assert!(beat.as_ref().is_none_or(|beat| beat.is_real || beat.bits[..2] == [1, 1]));
        output.extend(beat.filter(|beat| beat.is_real).into_iter().flat_map(|beat| beat.bits));
    }
    output
}

fn blocks(bits: &[Symbol]) -> Vec<Block> {
    bits.chunks(66).map(Block::from_bits).collect()
}

#[track_caller]
fn assert_starts_like<T: PartialEq>(hardware: &[T], model: &[T], slack: usize) {
    assert_eq!(hardware.iter().zip(model).position(|(own, due)| own != due), None);
    assert!(hardware.len() + slack >= model.len(), "{} of {}", hardware.len(), model.len());
}

#[test]
fn the_transmitter_equals_the_model_and_loses_no_frame_at_any_load() {
    let random = &mut seeded(1);
    let mixed: Vec<_> = (64..400).collect();
    for (line_bits, share, lengths) in
        [(66, 1.0, &mixed[..]), (64, 1.0, &[64]), (66, 0.6, &[68]), (64, 0.8, &[67, 205])]
    {
        let (frames, sent) = traffic(lengths, 1400, random);
        let line = transmit(&sent, 4);
        assert_starts_like(
            &run(&core(&format!("transmitter --line-bits {line_bits}"), 4), &bits(&sent), share),
            &line,
            40 * 66,
        );
        assert_eq!(frames_in(&receive(&line)), frames);
    }
}

#[test]
fn frames_of_every_length_leave_room_for_the_markers() {
    let random = &mut seeded(2);
    let short = (64..80).map(|length| (length, 2));
    for (length, period) in
        short.chain((1515..1523).map(|length| (length, 32))).chain([(9000, 256), (9004, 256)])
    {
        let (frames, sent) = traffic(&[length], 80 * period * 7 / 2, random);
        let line = transmit(&sent, period);
        assert!(line.len() <= 66 * (sent.len() + 8), "frames of {length}");
        assert!(frames_in(&receive(&line)) == frames, "frames of {length}");
    }
}

#[test]
fn nothing_but_fault_sequences_gets_through() {
    let sent = scrambled([FAULT; 1000], 0);
    let line = run(&core("transmitter", 2), &bits(&sent), 1.0);
    assert_starts_like(&line, &transmit(&sent, 2), 40 * 66);
    let mut descrambler = PayloadScrambler::default();
    let received: Vec<_> = blocks(&run(&core("receiver", 2), &line, 1.0))
        .into_iter()
        .map(|block| descrambler.descramble(block))
        .collect();
    assert!(received.iter().all(|block| [FAULT, Block::IDLE].contains(block)));
    assert!(received.iter().filter(|&&block| block == FAULT).count() > 600);
}

#[test]
fn the_receiver_equals_the_model_at_any_offset_and_passes_no_damaged_frame() {
    let random = &mut seeded(3);
    let lengths: Vec<_> = (64..200).collect();
    for (flags, share) in
        [("", 1.0), ("--line-bits 64", 1.0), ("--bypass --counters", 0.7), ("--line-bits 64", 0.7)]
    {
        let (frames, sent) = traffic(&lengths, 1100, random);
        let mut line = transmit(&sent, 4);
        damage(&mut line, |word| if [2, 4, 9, 10].contains(&word) { 8 + word } else { 7 }, random);
        let line = [random_symbols(random.gen_range(0..200), 1, random), line].concat();
        let received = blocks(&run(&core(&format!("receiver {flags}"), 4), &line, share));
        assert_starts_like(&received, &receive(&line), 400);
        let passed = frames_in(&received);
        assert!(is_among(&passed, &frames) && passed.len() > frames.len() / 2, "{flags}");
        // A PCS drops its lock at 16 invalid headers in 64.
        let invalid =
            |blocks: &[Block]| blocks.iter().filter(|block| ![DATA, CONTROL].contains(&block.header)).count();
        assert!((8..16).contains(&received[..700].windows(64).map(invalid).max().unwrap()));
    }
}

/// The descrambler carries a wrong last block into the next, where it can turn one start of a frame into another.
#[test]
fn the_block_behind_a_failed_word_is_marked_too_even_behind_a_marker() {
    let sent = scrambled([Block::IDLE; 1000], 0);
    for failed in [1, 3] {
        let mut line = transmit(&sent, 4);
        damage(&mut line, |word| if word == failed { 20 } else { 0 }, &mut seeded(8));
        let received = blocks(&run(&core("receiver", 4), &line, 1.0));
        assert_starts_like(&received, &receive(&line), 400);
        assert_eq!(received.iter().filter(|block| block.header == 3).count(), 12, "{failed}");
    }
}

#[test]
fn the_receiver_locks_at_every_bit_of_a_beat() {
    let (random, plan) = (&mut seeded(4), core("receiver", 2));
    let line = transmit(&scrambled([Block::IDLE; 80], 0), 2);
    let mut driver = SublayerDriver::new(&plan);
    for offset in 0..66 {
        // Each round starts a bit later in its beat, and its noise ends the lock.
        driver.push(&[line.clone(), random_symbols(66 * (240 + plan.latency()) + 1, 1, random)].concat());
        let given = driver.feed();
        assert!(given.iter().any(|beat| beat.is_real) && !given.last().unwrap().is_real, "{offset}");
    }
}

#[test]
fn it_finds_its_footing_after_a_slip_and_after_a_pulled_cable() {
    let random = &mut seeded(5);
    let (frames, sent) = traffic(&[64, 65, 130], 2000, random);
    for (flags, gap) in [("", vec![]), ("--line-bits 64", vec![0; 30_001]), ("", vec![1; 20_000])] {
        let mut line = transmit(&sent, 8);
        line.splice(2 * WORD_BITS + 900..2 * WORD_BITS + 903, gap);
        let passed = frames_in(&blocks(&run(&core(&format!("receiver {flags}"), 8), &line, 1.0)));
        assert!(is_among(&passed, &frames));
        assert!(passed.starts_with(&frames[..5]) && passed.ends_with(&frames[frames.len() / 2..]), "{flags}");
    }
}

#[test]
fn both_give_a_beat_in_every_cycle_from_their_latency_on() {
    let sent = traffic(&[64], 700, &mut seeded(6)).1;
    for (flags, input) in [("transmitter", bits(&sent)), ("receiver", transmit(&sent, 4))] {
        let plan = core(flags, 4);
        let mut driver = SublayerDriver::new(&plan);
        driver.push(&input);
        let real: Vec<bool> = (0..1 + input.len() / 66 - 1)
            .map(|_| driver.step(true, |_| {}).is_some_and(|beat| beat.is_real))
            .collect();
        // A receiver's first block lies behind the marker's four.
        let first = plan.latency() + if flags == "receiver" { 4 } else { 0 };
        assert_eq!(real.iter().position(|&is_real| is_real), Some(first), "{flags}");
        assert!(real[first..].iter().all(|&is_real| is_real), "{flags}");
    }
}

#[test]
fn bypass_marks_errors_and_leaves_them_and_the_counters_count() {
    let random = &mut seeded(7);
    let (frames, sent) = traffic(&[64], 480, random);
    let mut line = transmit(&sent, 4);
    damage(&mut line, |word| [0, 0, 3, 0, 9].get(word).copied().unwrap_or(0), random);
    let lost = [false, true].map(|bypass| {
        let mut driver = SublayerDriver::new(&core("receiver --bypass --counters", 4));
        driver.ports().bypass.next = bypass.into();
        driver.push(&line);
        let given: Vec<_> = driver.drain().into_iter().flat_map(|beat| beat.bits).collect();
        driver.ports().counters_snapshot.next = true.into();
        (0..8).for_each(|_| drop(driver.step(false, |_| {})));
        let counts = &driver.ports().counters;
        assert_eq!(
            [&counts.failed_words, &counts.corrected_words, &counts.corrected_symbols]
                .map(|count| count.val().index()),
            [1, 1, 3]
        );
        let passed = frames_in(&blocks(&given));
        assert!(is_among(&passed, &frames));
        frames.len() - passed.len()
    });
    assert!((7..=10).contains(&lost[0]) && (14..=20).contains(&lost[1]), "{lost:?}");
}
