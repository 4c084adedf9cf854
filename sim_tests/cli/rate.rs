//! `--rate`, `--mhz` and `--cycles-per-symbol`.

use rsfec::internals::Plan;
use rsfec::Kind;

use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;

#[test]
fn a_rate_picks_the_smallest_core_that_carries_it() {
    for (request, lanes, cycles) in [
        ("decoder --code ccsds --rate 9600 --mhz 12", 1, Some(71)),
        // It needs 70.4 cycles a symbol, and has 70.7.
        ("decoder --code ccsds --rate 1.188M --mhz 12", 1, Some(71)),
        ("decoder --code ccsds --rate 1.2M --mhz 12", 1, Some(7)),
        ("decoder --code ccsds --rate 40M --mhz 12", 1, Some(2)),
        ("decoder --code ccsds --rate 1784M --mhz 255", 1, None),
        ("decoder --code ccsds --rate 1785M --mhz 255", 2, None),
        ("decoder --code ccsds --rate 5G --mhz 100 --interleave 5", 10, None),
        ("decoder --code ccsds --rate 9600 --mhz 12 --cut-through", 1, None),
        ("decoder --code ccsds --rate 9600 --mhz 12 --free-running", 1, None),
        ("decoder --n 7 --k 5 --m 3 --rate 9600 --mhz 12", 1, None),
        ("decoder --rate 2.5G --mhz 100", 4, None),
        ("encoder --code ccsds --rate 9600 --mhz 12", 1, None),
        ("checker --code dvb --rate 10G --mhz 150", 10, None),
    ] {
        let chosen = plan(request);
        let options = chosen.options();
        assert_eq!((options.lanes, options.cycles_per_symbol), (lanes, cycles), "{request}");
        assert!(chosen.carried_rate().unwrap() >= options.rate.unwrap() * (1.0 - 1e-12), "{request}");
        // Its flags, and its options, give the same core again.
        assert_eq!(plan(&format!("{chosen:?}")).cycles_per_frame(), chosen.cycles_per_frame());
        assert_eq!(Plan::new(chosen.kind(), chosen.code(), options).unwrap().options(), options);
        assert_eq!(chosen.is_small(), chosen.kind() == Kind::Decoder && cycles == Some(71));
    }
}

#[test]
fn the_report_and_the_manifest_say_what_was_chosen_and_what_it_carries() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("gen decoder --code ccsds --rate 9.6k --mhz 12").exits(0).text();
    assert!(
        text.contains("--cycles-per-symbol 71, for 9.6 kb/s at 12 MHz") && text.contains("1.192 Mb/s"),
        "{text}"
    );
    let manifest: serde_json::Value = serde_json::from_str(&sandbox.text("rs_decoder.json")).unwrap();
    let number = |key: &str| manifest[key].as_f64().unwrap();
    assert_eq!(["rate", "mhz", "cycles_per_symbol"].map(number), [9600.0, 12.0, 71.0]);
    assert!((number("carried_rate") - 223.0 * 8.0 * 12e6 / number("cycles_per_word")).abs() < 1e-3);
}

#[test]
fn every_command_with_lanes_takes_a_rate() {
    let (sandbox, code) = (Sandbox::new(), "--n 20 --k 16 --json --rate 9600");
    sandbox.write("sent", "sixteen symbols!");
    for command in ["sim sent", "encode sent coded --engine hdl", "decode coded back --engine hdl"] {
        let report = sandbox.run(&format!("{command} {code} --mhz 12")).exits(0).json();
        assert!(report["carried_rate"].as_f64().unwrap() >= 9600.0, "{report}");
    }
    assert_eq!(sandbox.read("back"), sandbox.read("sent"));
    let report =
        sandbox.run(&format!("build --board icebreaker --out demo --sources-only {code}")).exits(0).json();
    assert!(report["mhz"] == 12.0 && report["cycles_per_symbol"].as_u64().unwrap() > 1, "{report}");
}

#[test]
fn bad_rates_are_refused() {
    let sandbox = Sandbox::new();
    for (flags, reason) in [
        ("--rate 500G --mhz 100", "with --lanes 255, carries 191.2 Gb/s and would need 261.6 MHz"),
        ("--rate 1M", "add it, as in --mhz 100"),
        ("--mhz 100", "add --rate"),
        ("--rate fast --mhz 100", "such as 9600"),
        ("--rate 0 --mhz 100", "such as 9600"),
        ("--rate 1M --mhz nan", "out of range"),
        ("--rate 1M --mhz 100 --lanes 2", "cannot be used with"),
        ("--rate 1M --mhz 100 --interleave 0", "--interleave 0 is out of range"),
        ("--cycles-per-symbol 80 --free-running", "--free-running is built only for"),
        ("--cycles-per-symbol 80 --puncture 2", "--puncture 2 is built only for"),
        ("--cycles-per-symbol 0", "use 1 or more"),
        ("--cycles-per-symbol 4 --lanes 2", "one lane"),
    ] {
        sandbox.run(&format!("gen decoder {flags}")).refuses(reason);
    }
    assert!(sandbox.names().is_empty());
}
