//! `rsfec synth`.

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
