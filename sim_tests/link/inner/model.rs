//! What an inner code promises. The hardware is held to the model in `hardware.rs`.

use rand::Rng;
use rsfec::internals::link::inner::{InnerEncoder, ViterbiModel};
use rsfec::internals::LineBits;
use rsfec::InnerTaps;

use super::channel::{hiss, noisy, turned, RATES};
use crate::link::line::{bits_of, good, lost, noise, packed, TestLink};
use crate::support::words::seeded;

fn encoded(link: &TestLink, bits: &[u16]) -> Vec<u16> {
    let (mut encoder, mut line) = (InnerEncoder::new(&link.line.inner.unwrap()), LineBits::default());
    bits.iter().for_each(|&bit| encoder.encode(bit == 1, &mut line));
    bits_of(&line)
}

#[test]
fn the_marker_is_coded_as_ccsds_says_and_each_rate_keeps_its_own_bits() {
    let link = TestLink::new("--link ccsds --inner 1/2");
    let line = link.send(&link.messages(1, &mut seeded(1)));
    assert_eq!(packed(&line[..64]), 0x5608_1c97_1aa7_3d3e_u64.to_be_bytes());

    let bits = noise(420, &mut seeded(2));
    let whole = encoded(&TestLink::new("--link dvb --inner 1/2"), &bits);
    let orders = ["X1 Y1 Y2", "X1 Y1 Y2 X3", "X1 Y1 Y2 X3 Y4 X5", "X1 Y1 Y2 Y3 Y4 X5 Y6 X7"];
    for (rate, order) in RATES[1..].iter().zip(orders) {
        let place =
            |name: &str| 2 * (name[1..].parse::<usize>().unwrap() - 1) + usize::from(name.starts_with('Y'));
        let places: Vec<_> = order.split(' ').map(place).collect();
        let kept =
            whole.chunks(2 * (places.len() - 1)).flat_map(|period| places.iter().map(|&at| period[at]));
        assert!(kept.eq(encoded(&TestLink::new(&format!("--link ccsds --inner {rate}")), &bits)), "{rate}");
    }
}

#[test]
fn the_decoder_corrects_any_four_wrong_bits_close_together() {
    let (link, random) = (TestLink::new("--link ccsds --inner 1/2 --soft-bits 1"), &mut seeded(3));
    let bits = noise(40_000, random);
    let mut line = encoded(&link, &bits);
    for stretch in line.chunks_exact_mut(200).skip(1) {
        (0..4).for_each(|_| stretch[random.gen_range(0..24)] ^= 1);
    }
    let mut decoded = LineBits::default();
    ViterbiModel::new(&link.line.inner.unwrap()).decode(&line, &mut decoded);
    assert!(bits_of(&decoded) == bits[..40_000 - 64]);
}

#[test]
fn no_burst_loses_its_first_frame_at_rate_one_half() {
    let random = &mut seeded(4);
    for flags in ["", "--nrzm", "--qpsk", "--qpsk --nrzm --inner-taps '~133,171'"] {
        let link = TestLink::new(&format!("--link ccsds --n 60 --k 44 --inner 1/2 {flags}"));
        let (sent, mut values) = (link.messages(24, random), Vec::new());
        for (burst, message) in sent.chunks(1).enumerate() {
            // A transmitter runs on for a few bits behind its frame.
            let bits = &link.send(&[message, message].concat())[..2 * link.format.period() + 16];
            values.extend(hiss([0, 1, 30, 301, 2000, 2001][burst % 6], random));
            values.extend(turned(
                &noisy(bits, 0.5, random),
                if flags.contains("qpsk") { burst % 8 } else { burst & 2 },
            ));
        }
        assert_eq!(lost(&sent, &link.receive(&link.soft(&values)), flags), 0, "{flags}");
    }
}

#[test]
fn every_alignment_is_found_at_every_rate_and_again_after_a_slip() {
    let random = &mut seeded(5);
    for (index, rate) in RATES.into_iter().enumerate() {
        let link = TestLink::new(&format!("--link dvb --inner {rate} --qpsk"));
        for turns in [index % 4, 4 + index % 4] {
            let sent = link.messages(130, random);
            let mut values = turned(&noisy(&link.send(&sent), 0.25, random), turns);
            values.drain(..2 * random.gen_range(0..12));
            let slip = values.len() / 4 * 2;
            values.drain(slip..slip + 2);
            let (frames, case) = (link.receive(&link.soft(&values)), format!("{rate} after {turns} turns"));
            lost(&sent, &frames, &case);
            assert!([&sent[50], &sent[115]].iter().all(|packet| good(&frames).contains(packet)), "{case}");
        }
    }
}

#[test]
fn noise_and_silence_give_no_frame_and_no_lock() {
    let (link, random) = (TestLink::new("--link ccsds --inner 1/2 --qpsk"), &mut seeded(6));
    for values in [hiss(200_000, random), vec![0.0; 20_000]] {
        let mut receiver = rsfec::internals::ModelReceiver::new(&link.line, true);
        assert!(good(&receiver.receive(&link.soft(&values), 4)).is_empty() && !receiver.is_inner_locked());
    }
}

#[test]
fn polynomials_that_cannot_work_are_refused() {
    for (taps, reason) in [
        ("171", "in octal"),
        ("179,133", "in octal"),
        ("170,133", "seven bits"),
        ("371,133", "seven bits"),
        ("171,131", "odd number"),
        ("171,171", "common factor"),
    ] {
        assert!(taps.parse::<InnerTaps>().unwrap_err().to_string().contains(reason), "{taps}");
    }
    assert_eq!(" ~155, 117".parse::<InnerTaps>().unwrap().to_string(), "~155,117");
}

#[test]
fn a_burst_over_the_end_of_a_frame_and_the_next_marker_costs_no_frame() {
    let (link, random) = (TestLink::new("--link ccsds --inner 1/2 --line-bits 2"), &mut seeded(7));
    let sent = link.messages(4, random);
    let mut values = noisy(&link.send(&sent), 0.1, random);
    values[4 * link.format.period() - 48..][..112].copy_from_slice(&hiss(112, random));
    assert_eq!(good(&link.receive_in_both(&link.soft(&values))), sent);
}
