//! The blocks that are of use alone, and the demo.

use rand::Rng;
use rsfec::internals::hdl::{clock_cycle, lanes, reset, settle, Sub};
use rsfec::internals::link::stages::sync::{MarkerSpacing, Synchroniser};
use rsfec::internals::link::stages::{AdditiveScrambler, ConvolutionalInterleaver, LineBeat};
use rsfec::internals::{Marker, Scrambler};
use rsfec::{Core, Kind, Link, Receiver, Simulator};
use rust_hdl::prelude::*;

use super::line::{invert, noise, TestLink};
use crate::fpga::demo::rig::{self, Rig};
use crate::support::words::{random_symbols, seeded};

#[test]
fn the_scrambler_gives_its_sequence_at_any_width_and_rewinds() {
    for (count, m) in [(1, 1), (3, 5), (8, 8)] {
        let mut scrambler = Sub::from(AdditiveScrambler::new(Some(Scrambler::CCSDS_LONG), &lanes(count, m)));
        reset(&mut scrambler);
        let mut seen = Vec::new();
        for beat in 0..60 {
            (scrambler.step.next, scrambler.rewind.next) = (true, beat == 29);
            settle(&mut scrambler);
            seen.extend(scrambler.q.val().iter().map(|symbol| symbol as u16));
            clock_cycle(&mut scrambler);
        }
        assert_eq!(seen, Scrambler::CCSDS_LONG.symbols(30 * count, m).repeat(2));
    }
}

#[test]
fn an_interleaver_of_any_shape_delays_each_branch_by_its_turns() {
    let random = &mut seeded(1);
    for (branches, step, is_reversed) in [(2, 1, false), (5, 3, false), (4, 5, true), (3, 2, true)] {
        let build = if is_reversed {
            ConvolutionalInterleaver::deinterleaver
        } else {
            ConvolutionalInterleaver::interleaver
        };
        let mut block = Sub::from(build(&lanes(1, 7), branches, step));
        reset(&mut block);
        let (symbols, mut sent, mut labels) = (random_symbols(400, 7, random), 0, Vec::new());
        while sent < symbols.len() {
            block.valid.next = random.gen_bool(0.8);
            block.d.next = [symbols[sent]].into_iter().collect();
            labels.push(block.valid.next.then_some(sent));
            sent += usize::from(block.valid.next);
            clock_cycle(&mut block);
            let Some(&Some(index)) = labels.iter().rev().nth(ConvolutionalInterleaver::LATENCY - 1) else {
                continue;
            };
            let steps = if is_reversed { branches - 1 - index % branches } else { index % branches };
            let wanted = index.checked_sub(steps * step * branches).map(|source| symbols[source]);
            if let Some(wanted) = wanted.or((!is_reversed).then_some(0)) {
                assert_eq!(
                    block.q[0].val().index(),
                    usize::from(wanted),
                    "{branches} branches, symbol {index}"
                );
            }
        }
    }
}

#[test]
fn the_synchroniser_marks_the_start_and_approves_each_frame() {
    let (link, random) = (TestLink::new("--link ccsds --n 20 --k 16"), &mut seeded(2));
    let mut line = [noise(19, random), link.send(&link.messages(3, random)), noise(405, random)].concat();
    invert(&mut line);
    let spacing = MarkerSpacing::new(link.format.period(), 16);
    let mut block = Sub::from(Synchroniser::new(Marker::CCSDS, spacing, false, &LineBeat::new(8)));
    reset(&mut block);
    let (mut starts, mut approved, mut locked, mut beats) = (Vec::new(), Vec::new(), 0, 0);
    for bits in line.chunks(8) {
        (block.line.valid.next, block.line.bits.next) = (true, bits.iter().copied().collect());
        clock_cycle(&mut block);
        starts.extend(block.marks.start.val().then(|| 8 * beats + block.marks.offset.val().index()));
        approved.extend(block.marks.approved.val().then_some(beats));
        locked += usize::from(block.locked.val());
        beats += usize::from(block.marks.line.valid.val());
    }
    assert_eq!((starts, approved, locked, block.inverted.val()), (vec![19 + 31], vec![30, 54, 78], 72, true));
}

#[test]
fn the_public_blocks_hold_their_verilog_and_the_others_refuse_a_link() {
    let (code, options) =
        (rig::small_code(), rig::options(|options| options.link = Some(Link::ccsds().with_line_bits(2))));
    let Verilog::Wrapper(wrapper) = Receiver::new(&code, &options).unwrap().hdl() else {
        panic!("it is a wrapper")
    };
    assert!(
        wrapper.code.contains(".s_axis_tdata({s_axis_tdata$0[1:0]})")
            && wrapper.code.contains(".locked({locked})")
    );
    assert!(wrapper.cores.contains("module rsfec_receiver_"));
    for kind in [Kind::Decoder, Kind::Receiver, Kind::Transmitter] {
        assert!(Core::new(kind, &code, &options).is_err() && Simulator::new(kind, &code, &options).is_err());
    }
    assert!(Receiver::new(&code, &rig::options(|_| {})).is_err());
}

#[test]
fn the_demo_of_a_link_sends_back_the_frames_of_its_serial_input() {
    let link = TestLink::new("--link ccsds --n 20 --k 16");
    let mut rig = Rig::new(&rig::setup(&link.format.code, link.receiver.options()));
    let sent = link.messages(3, &mut seeded(3));
    let mut line = link.send(&sent);
    // The first frame is beyond repair.
    invert(&mut line[40..140]);
    let bytes: Vec<u8> =
        line.chunks(8).map(|bits| bits.iter().fold(0, |byte, &bit| byte << 1 | bit as u8)).collect();
    rig.send(&bytes[..40]);
    assert_eq!(rig.leds(), (true, true));
    rig.send(&[&bytes[40..], &bytes[..4]].concat());
    rig.run(1000);
    assert!(rig.heard[16..].iter().map(|&byte| u16::from(byte)).eq(sent[1..].concat()));
    assert_eq!(rig.leds(), (true, false));
}
