//! `rsfec gen`.

use crate::support::sandbox::Sandbox;

#[test]
fn it_writes_the_same_two_files_every_time() {
    let sandbox = Sandbox::new();
    for folder in ["a", "'b c/d'"] {
        sandbox
            .run(&format!("gen decoder --code DVB --n 120 --k 104 --lanes 8 --name fec --out {folder}"))
            .exits(0);
    }
    assert!(sandbox.text("a/fec.v") == sandbox.text("b c/d/fec.v"));
    let manifest: serde_json::Value = serde_json::from_str(&sandbox.text("a/fec.json")).unwrap();
    assert_eq!(manifest["kind"], "decoder");
    let keys = ["n", "k", "m", "poly", "first_root", "root_step", "lanes", "cycles_per_word"];
    assert_eq!(keys.map(|key| manifest[key].as_u64().unwrap()), [120, 104, 8, 0x11d, 0, 1, 8, 15]);
}

#[test]
fn bad_input_is_refused_in_one_line_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    for (arguments, reason) in [
        ("decoder --poly 0x11b", "0x11d"),
        ("decoder --n 256 --k 240", "255"),
        ("decoder --n 20 --k 20", "k"),
        ("decoder --root-step 5", "factor"),
        ("decoder --name 2fast", "not a Verilog identifier"),
        ("decoder --name 'a; b'", "not a Verilog identifier"),
        ("decoder --name ''", "not a Verilog identifier"),
        ("decoder --name ../up", "not a Verilog identifier"),
        ("decoder --name module", "keyword"),
        ("checker --name checker", "keyword"),
        ("decoder --name clk", "one of its ports"),
        ("decoder --lanes 0", "1 to 256"),
        ("decoder --lanes 257", "1 to 256"),
        ("decoder --interleave 257", "1 to 256"),
        ("decoder --sideband 0", "1 to 128"),
        ("decoder --n 260 --k 4 --m 9 --lanes 128", "solver cells"),
        ("decoder --lanes 4 --interleave 6", "one must divide the other"),
        ("decoder --code dvb --dual-basis", "0x187"),
        ("decoder --programmable", "one generator"),
        ("encoder --erasures", "neither checks nor corrects"),
        ("encoder --programmable --lanes 2", "--lanes 1"),
        ("checker --solver ibm", "unchanged"),
    ] {
        sandbox.run(&format!("gen {arguments} --out out")).refuses(reason);
    }
    assert!(sandbox.names().is_empty());
}

#[test]
fn a_bus_that_is_not_whole_bytes_gets_a_warning() {
    let run =
        |flags: &str| Sandbox::new().run(&format!("gen encoder --n 15 --k 11 --m 4 --json {flags}")).exits(0);
    run("--family xilinx").warns("s_axis_tdata is a 4-bit bus").warns("--byte-aligned");
    for flags in ["--byte-aligned", "--lanes 2", "--family ecp5"] {
        assert_eq!(run(flags).json()["warnings"], serde_json::json!([]), "{flags}");
    }
}

#[test]
fn the_help_lists_the_floorplan_among_the_options_of_a_core() {
    let help = Sandbox::new().run("gen -h").exits(0).text();
    let before = help.split("--floorplan").next().unwrap();
    assert_eq!(before.lines().rfind(|line| line.ends_with(':') && !line.starts_with(' ')), Some("Core:"));
}
