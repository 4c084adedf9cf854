//! `rsfec build`.

use std::process::Command;

use rsfec::internals::board::Board;

use crate::support::sandbox::Sandbox;

const TINY: &str = "--n 7 --k 5 --m 3";

#[test]
fn sources_only_writes_a_whole_project_for_every_board() {
    let sandbox = Sandbox::new();
    for board in Board::built_in() {
        let report = sandbox
            .run(&format!("build --board {0} --out '{0} dir' --sources-only --json {TINY}", board.name));
        let report = report.exits(0).json();
        assert!(report["bitstream"].is_null() && report["mhz"] == board.mhz, "{report}");
        assert!(report["load_with"].as_str().unwrap().contains(&format!(" '{} dir/demo.", board.name)));
        let verilog = sandbox.text(&format!("{} dir/demo.v", board.name));
        let ports = verilog.split_once("module demo").unwrap().1.split_once(");").unwrap().0;
        assert_eq!(ports.matches("put ").count(), board.pins.len(), "{ports}");
        assert!(board.pins.iter().all(|pin| ports.contains(pin.port)), "{ports}");
        assert_eq!(verilog.contains(" pll (."), board.mhz != board.oscillator_mhz);
        assert_eq!(report["loads_into"], if board.name.starts_with("ice") { "flash" } else { "ram" });
    }
    assert!(sandbox
        .text("icebreaker dir/build.sh")
        .contains("run nextpnr-ice40 --up5k --package sg48 --freq 12 "));
    let verilog = sandbox.text("arty-a7-100t dir/demo.v");
    let marked = verilog.split("(* ASYNC_REG = \"TRUE\" *)\n").skip(1).filter_map(|rest| rest.lines().next());
    assert_eq!(marked.filter(|register| register.ends_with("synchroniser;")).count(), 2);
    assert!(sandbox.text("arty-a7-100t dir/vivado.tcl").contains("-part xc7a100tcsg324-1"));
    assert!(sandbox
        .text("spartan3e-starter dir/build.sh")
        .contains("ngdbuild -p xc3s500e-fg320-4 -uc demo.ucf"));
}

#[test]
fn the_board_sets_the_lanes_only_when_no_code_is_given() {
    let lanes = |flags: &str| {
        Sandbox::new()
            .run(&format!("build --board ulx3s-85f --out . --sources-only --json {flags}"))
            .exits(0)
            .json()["lanes"]
            .clone()
    };
    assert_eq!([lanes(""), lanes("--lanes 2"), lanes(TINY)], [32, 2, 1]);
}

#[test]
fn bad_requests_are_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    for (flags, problem) in [
        ("--board nonesuch --out out", "give one of icebreaker"),
        ("--board lost.toml --out out", "cannot read lost.toml"),
        ("--board icebreaker --out file --sources-only", "cannot write in the folder file"),
        ("--board icebreaker --out out --mhz 900", "out of the PLL's range"),
        ("--board ice40-hx8k --out out --mhz 16", "range of 16.125 to"),
        ("--board icebreaker --out out --mhz nan", "out of the PLL's range"),
        ("--board ulx3s-85f --out out --mhz 0", "out of the PLL's range"),
        ("--board arty-a7-100t --out out --mhz 150", "--mhz 100 needs no PLL"),
        ("--board arty-a7-100t --out out --flash", "only Vivado makes"),
        ("--board icebreaker --out out --programmable", "does not apply"),
        ("--board icebreaker --out out --n 4095 --k 4093 --m 12 --interleave 5", "lower --interleave"),
    ] {
        sandbox.run(&format!("build {flags}")).refuses(problem);
    }
    assert_eq!(sandbox.names(), ["file"]);
}

#[test]
#[ignore = "needs yosys, nextpnr and the packers"]
fn each_family_gives_a_bitstream_through_its_pll() {
    let sandbox = Sandbox::new();
    for board in ["ice40-hx8k", "ulx3s-85f", "ecp5-evn --mhz 100", "tang-nano-20k"] {
        let report =
            sandbox.run(&format!("build --board {board} --out 'my {board}' --json {TINY}")).exits(0).json();
        assert!(report["max_mhz"].as_f64().unwrap() >= report["mhz"].as_f64().unwrap(), "{report}");
        assert!(sandbox.read(report["bitstream"].as_str().unwrap()).len() > 100_000, "{report}");
    }

    let bitstream = sandbox.read("my ice40-hx8k/demo.bin");
    std::fs::remove_file(sandbox.path("my ice40-hx8k/demo.bin")).unwrap();
    sandbox.tool(Command::new(sandbox.path("my ice40-hx8k/build.sh"))).exits(0);
    assert!(sandbox.read("my ice40-hx8k/demo.bin") == bitstream, "the script makes another bitstream");
}

#[test]
#[ignore = "needs yosys"]
fn a_xilinx_board_is_checked_and_left_to_its_vendor() {
    for (board, tool) in [("arty-a7-100t", "Vivado"), ("spartan3e-starter", "ISE")] {
        let text = Sandbox::new().run(&format!("build --board {board} --out out {TINY}")).exits(0).text();
        assert!(text.contains(", by yosys") && text.contains(&format!("makes it with {tool}")), "{text}");
    }
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn a_design_too_slow_or_too_large_leaves_only_a_log() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!("build --board icebreaker --out . --mhz 150 {TINY}"))
        .exits(2)
        .notes("timing is not met");
    assert_eq!(sandbox.names(), ["nextpnr-ice40.log"]);

    let small =
        include_str!("../../boards/ice40-hx8k.toml").replace("hx8k\"", "hx1k\"").replace("ct256", "cb132");
    let pins = [("J3", "H1"), ("B10", "A1"), ("B12", "A2"), ("C3", "B1"), ("B3", "C1"), ("C4", "D1")];
    sandbox.write("small.toml", pins.iter().fold(small, |text, (old, new)| text.replace(old, new)));
    sandbox
        .run("build --board small.toml --out . --mhz 12 --n 31 --k 23 --m 5")
        .exits(2)
        .notes("LUTs of 1280 (")
        .notes("lower --lanes");
}

#[test]
fn a_receivers_report_says_what_its_serial_port_passes() {
    let run = Sandbox::new()
        .run("build --board icebreaker --out . --sources-only --link ccsds --interleave 4 --rate 800k");
    let report = run.exits(0).text();
    let carries = report.lines().find(|line| line.starts_with("carries")).unwrap();
    assert!(carries.ends_with("in the core, but under 92.16 kb/s through the serial port"), "{carries}");
}

#[test]
fn an_ecp5_demo_has_no_phase_shift_and_names_its_rams_for_diamond() {
    let sandbox = Sandbox::new();
    sandbox.run("build --board ecp5-evn --out . --sources-only --code dvb --mhz 120").exits(0);
    let verilog = sandbox.text("demo.v");
    assert!(verilog.contains(".CLKOP_DIV(5), .CLKOP_CPHASE(4)"));
    assert!(verilog.contains("/* synthesis syn_ramstyle = \"block_ram,no_rw_check\" */;"));
}

#[test]
fn the_tang_nanos_report_names_the_firmware_that_cannot_load() {
    let run = Sandbox::new().run("build --board tang-nano-20k --out . --sources-only --n 7 --k 5 --m 3");
    assert!(run.exits(0).text().contains("2024122312"));
}
