use rsfec::internals::rates::{simulate, theory};
use rsfec::internals::Codec;
use rsfec::Code;

use crate::support::words::seeded;

#[test]
fn the_optical_code_has_its_well_known_thresholds_and_gains() {
    let code = Code::preset("g709").unwrap();
    for (target, input_ber, gain) in [(1e-12, 1.8e-4, 5.6), (1e-15, 8.3e-5, 6.2)] {
        assert!(
            (theory::input_ber_for(&code, theory::bit_error_rate, target) / input_ber - 1.0).abs() < 0.02
        );
        assert!((theory::net_coding_gain(&code, target) - gain).abs() < 0.05);
    }
}

#[test]
fn a_code_that_corrects_nothing_leaves_the_rate_alone() {
    let code = Code::new(20, 19, 0x11d, 0, 1).unwrap();
    assert!((theory::bit_error_rate(&code, 1e-3) / 1e-3 - 1.0).abs() < 1e-9);
    assert!((theory::word_error_rate(&code, 1e-3) - (1.0 - 0.999f64.powi(160))).abs() < 1e-9);
}

#[test]
fn the_chance_of_accepting_a_random_word_is_the_share_of_correctable_syndromes() {
    let chance = theory::log2_chance_within(&Code::new(7, 3, 0xb, 0, 1).unwrap(), 7, 2).exp2();
    assert!((chance * 4096.0 - f64::from(1 + 7 * 7 + 21 * 49)).abs() < 1e-6);
}

#[test]
fn about_95_in_100_intervals_hold_the_true_rate() {
    // Miscorrection is too rare in this code to move the bit error rate off the curve.
    let code = Code::new(20, 12, 0x11d, 0, 1).unwrap();
    let (codec, random, input_ber) = (Codec::new(&code), &mut seeded(1), 0.02);
    let (mut word_hits, mut bit_hits) = (0, 0);
    for _ in 0..300 {
        let point = simulate(&codec, input_ber, 200, random);
        let (words, bits) = (point.word_errors, point.bit_errors);
        word_hits += u32::from((words.low..words.high).contains(&theory::word_error_rate(&code, input_ber)));
        bit_hits += u32::from((bits.low..bits.high).contains(&theory::bit_error_rate(&code, input_ber)));
    }
    assert!((273..=296).contains(&word_hits) && (273..=296).contains(&bit_hits), "{word_hits} {bit_hits}");
}
