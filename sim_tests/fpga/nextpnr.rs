use rsfec::internals::nextpnr::{diagnose, parse_report};
use rsfec::internals::part::Part;
use serde_json::json;

#[test]
fn the_report_gives_area_and_the_path_within_the_clock() {
    let segment =
        |kind: &str, delay: f64, cell: &str| json!({ "type": kind, "delay": delay, "to": { "cell": cell } });
    let mut report = json!({
        "fmax": { "clk": { "achieved": 200.0 } },
        "utilization": {
            "TRELLIS_COMB": { "used": 121, "available": 83640 },
            "DP16KD": { "used": 2, "available": 208 },
        },
        "critical_paths": [
            { "from": "<async>", "to": "posedge clk", "path": [segment("routing", 9.0, "pad")] },
            { "from": "posedge clk", "to": "posedge clk", "path": [
                segment("clk-to-q", 0.5, "solver.gamma_TRELLIS_FF_Q_3"),
                segment("routing", 2.0, "x"),
                segment("logic", 1.0, "x"),
                segment("routing", 1.5, "y"),
                segment("setup", 0.0, "solver.omega_2_LUT4_Z"),
            ] },
        ],
    });
    let device = Part::named("85k").unwrap().device;
    let routed = parse_report(&report.to_string(), &device).unwrap();
    assert_eq!((routed.area.logic, routed.area.block_rams, routed.capacity.block_rams), (121, 2, 208));
    assert_eq!(
        routed.timing.critical_path(),
        "solver.gamma to solver.omega_2: 1 levels, 3.5 of 5.0 ns in routing"
    );
    assert!(parse_report("{", &device).is_err());

    // nextpnr does not know how fast a block RAM can be clocked.
    report["fmax"]["clk"]["achieved"] = json!(300.0);
    for (block_rams, mhz) in [(2, 271.0), (0, 300.0)] {
        report["utilization"]["DP16KD"]["used"] = json!(block_rams);
        assert_eq!(parse_report(&report.to_string(), &device).unwrap().timing.mhz, mhz);
    }
}

#[test]
fn a_failure_is_explained_from_the_log() {
    let cells =
        |used: u32| format!("Info: \t ICESTORM_LC:  {used}/ 5280   99%\nInfo: \t ICESTORM_RAM: 3/ 30 10%\n");
    let slow = "ERROR: Max frequency for clock 'clk': 41.20 MHz (FAIL at 48.00 MHz)";
    assert!(diagnose(&cells(6000)).unwrap().contains("6000 LUTs of 5280 (720 too many); lower --lanes"));
    assert!(diagnose(&cells(5200)).unwrap().contains("too dense"));
    assert!(diagnose(&(cells(5200) + slow)).unwrap().contains("reaches 41.20 MHz of 48.00; lower --mhz"));
    assert_eq!(diagnose(&(cells(100) + "ERROR: no such pin")), None);
}
