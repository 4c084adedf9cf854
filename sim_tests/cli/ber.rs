use crate::support::sandbox::Sandbox;

#[test]
fn the_table_and_plot_hold_every_point() {
    let sandbox = Sandbox::new();
    let command = "ber --from 1e-4 --to 4e-3 --points 3 --words 300 --out rates --json";
    let report = sandbox.run(command).exits(0).json();
    let points = report["points"].as_array().unwrap();
    assert_eq!(points[0]["output_ber"], 0.0);
    assert!(points[0]["output_ber_high"].as_f64().unwrap() > 0.0);
    assert!(points[2]["output_wer"].as_f64().unwrap() > 0.3);

    let csv = sandbox.text("rates/ber.csv");
    let first_column: Vec<_> = csv.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(first_column, ["input_ber", "1.0000e-4", "6.3246e-4", "4.0000e-3"]);
    let svg = sandbox.text("rates/ber.svg");
    assert!(
        svg.contains("RS(255,239)") && svg.contains("bounded distance") && svg.trim_end().ends_with("</svg>")
    );

    assert_eq!(sandbox.run(command).json(), report);
    assert_ne!(sandbox.run(&format!("{command} --seed 2")).json(), report);
}

#[test]
fn extreme_codes_and_ranges_give_numbers() {
    for flags in [
        "--n 2 --k 1 --m 3",
        "--n 255 --k 1",
        "--from 1e-18 --to 0.5",
        "--from 0.5",
        "--n 4095 --k 4000 --m 12",
    ] {
        let text = Sandbox::new().run(&format!("ber --words 3 --points 2 --json {flags}")).exits(0).text();
        assert!(!text.contains("null"), "{flags}: {text}");
    }
}

#[test]
fn a_bad_range_refuses() {
    for (flags, message) in
        [("--from 0", "1e-18 to 0.5"), ("--to nan", "1e-18 to 0.5"), ("--from 0.1 --to 0.01", "swap")]
    {
        Sandbox::new().run(&format!("ber {flags}")).refuses(message);
    }
}
