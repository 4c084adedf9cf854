//! `rsfec synth`.

use rsfec::internals::board::Board;
use rsfec::internals::part::Part;

use crate::support::sandbox::Sandbox;

#[test]
fn bad_requests_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.run("synth decoder --target max10").refuses("ecp5, ice40, gowin, xc7");
    sandbox.run("synth encoder --erasures").refuses("does not apply");
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn the_rate_follows_from_the_clock_and_the_stages_add_up() {
    let sandbox = Sandbox::new();
    let report = sandbox
        .run("synth decoder --n 15 --k 11 --m 4 --lanes 4 --stages --out 'a b' --json")
        .exits(0)
        .json();
    let number = |key: &str| report[key].as_f64().unwrap();
    assert!((number("gbps") - 11.0 * 4.0 * number("mhz") / 4.0 / 1e3).abs() < 1e-9, "{report}");
    let stages: f64 =
        report["stages"].as_array().unwrap().iter().map(|stage| stage["logic"].as_f64().unwrap()).sum();
    assert!((0.7..1.4).contains(&(stages / number("luts"))), "{report}");
    assert!(sandbox.text("a b/nextpnr-ecp5.log").contains("Critical path"));

    let report = sandbox.run("synth encoder --n 15 --k 11 --m 4 --target xc7 --json").exits(0).json();
    assert!(report["flip_flops"].as_u64().unwrap() >= 16 && report.get("mhz").is_none(), "{report}");
}

#[test]
fn a_board_or_a_part_must_be_known() {
    let sandbox = Sandbox::new();
    sandbox.run("synth decoder --target up9k").refuses("up5k");
    sandbox.run("synth decoder --board nosuch").refuses("icebreaker");
    sandbox.run("synth decoder --board icebreaker --target ecp5").refuses("cannot be used with");
}

#[test]
fn the_size_of_every_board_is_known_and_a_shortage_names_its_resource() {
    assert!(Board::built_in().all(|board| Part::of(&board.device).is_some()));
    let part = Part::named("UP5K").unwrap();
    let mut used = part.capacity;
    assert_eq!(part.shortage(used), None);
    used.block_rams += 2;
    assert!(part
        .shortage(used)
        .unwrap()
        .contains("it needs 32 block RAMs of 30 (2 too many); lower --interleave"));
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn the_small_ccsds_decoders_reach_their_size_and_clock() {
    let sandbox = Sandbox::new();
    for (flags, luts, block_rams) in
        [("--board icebreaker", 600, 4), ("--target up5k --interleave 4 --no-route", 750, 8)]
    {
        let report = sandbox
            .run(&format!("synth decoder --code ccsds --cycles-per-symbol 80 {flags} --json"))
            .exits(0)
            .json();
        assert!(
            report["luts"].as_u64() <= Some(luts) && report["block_rams"].as_u64() <= Some(block_rams),
            "{report}"
        );
        assert!(report["fits"] == true && report["available"]["luts"] == 5280, "{report}");
        assert!(flags.contains("no-route") || report["mhz"].as_f64().unwrap() >= 24.0, "{report}");
    }
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn a_core_that_does_not_fit_exits_2() {
    let arguments =
        "synth decoder --n 1023 --k 1021 --m 10 --interleave 4 --cycles-per-symbol 99 --target hx1k --json";
    let report = Sandbox::new().run(arguments).exits(2).json();
    assert!(report["fits"] == false && report["available"]["block_rams"] == 16, "{report}");
    assert!(report["error"].as_str().unwrap().contains("block RAMs of 16"), "{report}");
}
