use rsfec::internals::rates::{simulate, theory, Rate, Scenario};
use rsfec::Code;

use crate::support::words::seeded;

#[test]
fn the_optical_code_has_its_well_known_thresholds_and_gains() {
    let code = Code::preset("g709").unwrap();
    for (target, input_ber, gain) in [(1e-12, 1.8e-4, 5.6), (1e-15, 8.3e-5, 6.2)] {
        let found = Scenario { code: code.clone(), depth: 1, burst: None }.input_ber_for(Rate::Bits, target);
        assert!((found / input_ber - 1.0).abs() < 0.02);
        assert!((theory::net_coding_gain(&code, found, target) - gain).abs() < 0.05);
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
    let (scenario, random, input_ber) =
        (Scenario { code: code.clone(), depth: 1, burst: None }, &mut seeded(1), 0.02);
    let (mut word_hits, mut bit_hits) = (0, 0);
    for _ in 0..300 {
        let point = simulate(&scenario, input_ber, 200, random);
        let (words, bits) = (point.word_errors, point.bit_errors);
        word_hits += u32::from((words.low..words.high).contains(&theory::word_error_rate(&code, input_ber)));
        bit_hits += u32::from((bits.low..bits.high).contains(&theory::bit_error_rate(&code, input_ber)));
    }
    assert!((273..=296).contains(&word_hits) && (273..=296).contains(&bit_hits), "{word_hits} {bit_hits}");
}

#[test]
fn ebn0_is_the_textbooks_with_the_parity_paid_for() {
    // Uncoded BPSK needs 9.59 dB for 1e-5, and a code of rate 1/2 sends half the energy in each bit.
    let code = Code::new(20, 10, 0x11d, 0, 1).unwrap();
    assert!((theory::ebn0_db(&code, 1e-5) - 9.588 - 3.010).abs() < 0.002);
    assert!((theory::input_ber_at(&code, 9.588 + 3.010) / 1e-5 - 1.0).abs() < 0.01);
}

#[test]
fn bursts_that_forget_their_state_are_independent_errors() {
    // With this length, a bit is in a burst with the same chance whatever came before.
    let (code, input_ber) = (Code::preset("dvb").unwrap(), 1e-4);
    let bursty = Scenario { code, depth: 3, burst: Some(1.0 / (1.0 - 2.0 * input_ber)) };
    let independent = Scenario { burst: None, ..bursty.clone() };
    for rate in [Rate::Words, Rate::Bits] {
        assert!((bursty.output(rate, input_ber) / independent.output(rate, input_ber) - 1.0).abs() < 1e-9);
    }
}

#[test]
fn the_calculated_rates_of_bursts_are_the_simulated_ones() {
    let (code, random) = (Code::new(30, 18, 0x11d, 0, 1).unwrap(), &mut seeded(2));
    let (mut hits, mut word_rates) = (0, Vec::new());
    for depth in [1, 2, 5, 16] {
        let scenario = Scenario { code: code.clone(), depth, burst: Some(40.0) };
        for input_ber in [0.01, 0.02, 0.05, 0.1, 0.25] {
            let point = simulate(&scenario, input_ber, 8000, random);
            for (rate, estimate) in [(Rate::Words, point.word_errors), (Rate::Bits, point.bit_errors)] {
                hits += u32::from((estimate.low..=estimate.high).contains(&scenario.output(rate, input_ber)));
            }
        }
        word_rates.push(scenario.output(Rate::Words, 1e-3));
    }
    assert!(hits >= 36, "{hits} of 40");
    assert!(word_rates.is_sorted_by(|shallow, deep| *shallow > 1.5 * deep), "{word_rates:?}");
}
