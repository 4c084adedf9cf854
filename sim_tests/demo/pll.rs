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
