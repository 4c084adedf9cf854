use rsfec::internals::board::Board;
use rsfec::internals::pll::{PllKind, PllSettings};

#[test]
fn the_dividers_are_those_of_icepll_ecppll_and_gowin_pll() {
    for (kind, input, mhz, dividers) in [
        (PllKind::Ice40Core, 12.0, 48.0, (1, 64, 16)),
        (PllKind::Ecp5, 12.0, 120.0, (1, 10, 5)),
        (PllKind::Gowin, 27.0, 81.0, (1, 3, 8)),
    ] {
        let settings = PllSettings::find(kind, input, mhz).unwrap();
        assert_eq!((settings.reference, settings.feedback, settings.post), dividers);
        assert_eq!(settings.mhz(), mhz);
    }
}

#[test]
fn a_rate_out_of_reach_is_rounded_down_or_refused() {
    assert_eq!(PllSettings::find(PllKind::Ice40Pad, 12.0, 50.0).unwrap().mhz(), 49.5);
    assert_eq!(PllSettings::find(PllKind::Ice40Pad, 12.0, 5.0), None);
}

#[test]
fn the_ecp5_reaches_rates_between_the_multiples_of_its_phase_detector() {
    let settings = PllSettings::find(PllKind::Ecp5, 12.0, 100.0).unwrap();
    assert_eq!((settings.reference, settings.second_post, settings.mhz()), (1, Some(6), 100.0));
}

/// The ranges of the phase detector, the oscillator and the outputs, from the data sheets' PLL timing tables.
#[test]
fn every_rate_that_a_board_accepts_is_within_its_data_sheet() {
    let mut accepted = 0;
    for board in Board::built_in() {
        for mhz in (1..=420).map(f64::from).chain([3.95, 15.95, 16.125, 275.1]) {
            let Some(pll) = board.surroundings(mhz).ok().and_then(|made| made.pll) else { continue };
            let [feedback, post] = [pll.feedback, pll.post].map(f64::from);
            let detector = board.oscillator_mhz / f64::from(pll.reference);
            let (oscillator, detectors, oscillators, outputs) = match pll.kind {
                PllKind::Ecp5 => (detector * feedback * post, 10.0..=400.0, 400.0..=800.0, 3.125..=400.0),
                PllKind::Gowin => (detector * feedback * post, 3.0..=500.0, 500.0..=1250.0, 3.90625..=625.0),
                _ => (detector * feedback, 10.0..=133.0, 533.0..=1066.0, 16.0..=275.0),
            };
            let output = oscillator / pll.second_post.map_or(post, f64::from);
            assert!(detectors.contains(&detector) && oscillators.contains(&oscillator), "{pll:?}");
            assert!(outputs.contains(&output) && outputs.contains(&(oscillator / post)), "{pll:?}");
            assert!((0.85 * mhz..=mhz + 1e-6).contains(&output) || mhz < 10.0, "{mhz} {pll:?}");
            accepted += 1;
        }
    }
    assert!(accepted > 2000, "{accepted}");
}
