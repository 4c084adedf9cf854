use serde_json::{json, Value};

use crate::support::sandbox::Sandbox;

#[test]
fn flags_resolve_to_a_whole_code() {
    for (flags, expected) in [
        ("", json!([255, 239, 0x11d, 1, 1, false])),
        ("--n 44 --k 34", json!([44, 34, 0x11d, 0, 1, false])),
        ("--n 544 --k 514 --m 10", json!([544, 514, 0x409, 0, 1, false])),
        ("--n 15 --k 9 --poly 25 --first-root 2 --root-step 7", json!([15, 9, 0x19, 2, 7, false])),
        ("--code DVB --n 120 --k 104", json!([120, 104, 0x11d, 0, 1, false])),
        ("--code XGS-PON", json!([248, 216, 0x11d, 0, 1, false])),
        ("--code ccsds --m 8", json!([255, 223, 0x187, 112, 11, true])),
        ("--code ccsds --no-dual-basis", json!([255, 223, 0x187, 112, 11, false])),
    ] {
        let report = Sandbox::new().pipe(&format!("encode - out --json {flags}"), "").exits(0).json();
        let keys = ["n", "k", "poly", "first_root", "root_step", "dual_basis"];
        assert_eq!(keys.iter().map(|key| report[key].clone()).collect::<Value>(), expected, "{flags}");
    }
}

#[test]
fn a_bad_code_gets_one_line_with_the_cause() {
    for (flags, message) in [
        ("--poly 0x11b", "not primitive; primitive ones of degree 8 include 0x11d, 0x12b"),
        ("--poly 0x11b", "fields whose generator is not x are not supported"),
        ("--poly 0x11b", "each gives a different code"),
        ("--poly 0x101", "makes no field"),
        ("--poly 0x1d", "top term was left out, write 0x11d"),
        ("--m 7 --n 128 --k 122", "extended codes, with one or two symbols more, are not supported"),
        ("--root-step 5", "gives a different code"),
        ("--code dvb-s2", "That is RS(204,188) of ETSI"),
        ("--poly 0", "3 to 12 bits"),
        ("--poly 11d", "0x11d"),
        ("--m 13", "3 to 12 bits"),
        ("--m 10 --poly 0x11d", "degree 8"),
        ("--n 256 --k 240", "at most 255"),
        ("--n 99999999999 --k 1", "4095"),
        ("--n 20 --k 20", "less than n"),
        ("--n 20 --k 0", "at least 1"),
        ("--n 20", "both --n and --k"),
        ("--n 1000 --k 700 --m 10", "limit of 256"),
        ("--root-step 5", "shares the factor 5"),
        ("--root-step 0", "out of range"),
        ("--first-root 256", "out of range"),
        ("--code dvb --dual-basis", "only for polynomial 0x187"),
        ("--code 'dv\nx'", "did you mean 'dvb'"),
        ("--pol 3", "--poly"),
        ("--interleave 0", "--interleave"),
    ] {
        Sandbox::new().pipe(&format!("encode - out {flags}"), "").refuses(message);
    }
}

#[test]
fn list_shows_each_preset_with_its_source() {
    let (text, report) =
        (Sandbox::new().run("list").exits(0).text(), Sandbox::new().run("list --json").json());
    for (index, preset) in rsfec::internals::PRESETS.iter().enumerate() {
        assert!(text.lines().any(|line| line.starts_with(preset.name) && line.ends_with(preset.source)));
        assert_eq!(report["presets"][index]["n"], preset.code().n());
    }
}
