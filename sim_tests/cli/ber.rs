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
        "--ebn0 --from -10 --to 20",
        "--ebn0 --n 2 --k 1 --m 3",
        "--burst 1 --from 1e-18 --to 0.25",
        "--burst 1e6 --interleave 256 --n 2 --k 1 --m 3",
        "--n 4095 --k 4000 --m 12",
    ] {
        let text = Sandbox::new().run(&format!("ber --words 3 --points 2 --json {flags}")).exits(0).text();
        assert!(!text.contains("null"), "{flags}: {text}");
    }
}

#[test]
fn a_bad_range_refuses() {
    for (flags, message) in [
        ("--from 0", "1e-18 to 0.5"),
        ("--to nan", "1e-18 to 0.5"),
        ("--from 0.1 --to 0.01", "swap"),
        ("--from 4", "add --ebn0"),
        ("--ebn0 --to 30", "-10 to 20"),
        ("--burst 0", "from 1 to"),
        ("--burst 9 --to 0.4", "to 0.25"),
        ("--burst 9 --ebn0", "leave out --ebn0"),
    ] {
        Sandbox::new().run(&format!("ber {flags}")).refuses(message);
    }
}

#[test]
fn the_ebn0_axis_is_even_in_db() {
    let sandbox = Sandbox::new();
    let report = sandbox.run("ber --ebn0 --from 5 --to 7 --points 3 --words 50 --json").exits(0).json();
    for (point, db) in report["points"].as_array().unwrap().iter().zip([5.0, 6.0, 7.0]) {
        assert!((point["ebn0_db"].as_f64().unwrap() - db).abs() < 1e-9, "{point}");
    }
    // Q(sqrt(2 * 239/255 * 10^0.6))
    assert!((report["points"][1]["input_ber"].as_f64().unwrap() / 3.15e-3 - 1.0).abs() < 0.01);
    assert!(sandbox.text("ber.svg").contains("Eb/N0 in dB"));
}

#[test]
fn a_deeper_frame_rides_out_more_bursts() {
    let run = |flags: &str| {
        Sandbox::new()
            .run(&format!("ber --code ccsds --from 1e-2 --to 1e-2 --words 2000 --json {flags}"))
            .exits(0)
    };
    let [shallow, deep] = [1, 8].map(|depth| run(&format!("--burst 40 --interleave {depth}")).json());
    let failures = |report: &serde_json::Value| report["points"][0]["output_wer"].as_f64().unwrap();
    assert!(failures(&shallow) > 10.0 * failures(&deep), "{shallow} {deep}");
    assert_eq!(deep["depths"], shallow["depths"]);
    assert_eq!(deep["depths"][5]["input_ber"], deep["thresholds"][0]["input_ber"]);
    run("--interleave 8").warns("add --burst");
}
