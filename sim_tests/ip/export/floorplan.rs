//! Anchors on the ECP5.

use std::collections::BTreeSet;

use rsfec::internals::{core_verilog, manifest};

use super::verilog::traced;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;

const FOUR_CORES: &str = "decoder --n 63 --k 59 --m 7 --lanes 64 --interleave 4";

fn anchors(verilog: &str) -> Vec<&str> {
    verilog.split("(* BEL = \"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn every_block_ram_gets_a_site_of_its_own_and_each_core_its_own_quarter() {
    let plan = plan(&format!("{FOUR_CORES} --floorplan 85k"));
    let verilog = core_verilog(&plan, "core");
    let sites = anchors(&verilog);
    assert_eq!(sites.len(), verilog.matches("DP16KD #(").count());
    assert_eq!(sites.len(), sites.iter().collect::<BTreeSet<_>>().len());
    let quarter = |site: &&str| {
        let [x, y] = [0, 1].map(|at| site.split('/').nth(at).unwrap()[1..].parse::<u32>().unwrap());
        (x < 63, y < 48)
    };
    let quarters: Vec<BTreeSet<_>> =
        sites.chunks(sites.len() / 4).map(|core| core.iter().map(quarter).collect()).collect();
    assert!(quarters.iter().all(|core| core.len() == 1), "{sites:?}");
    assert_eq!(quarters.iter().collect::<BTreeSet<_>>().len(), 4, "{sites:?}");
    let manifest = manifest(&plan, "core");
    assert!(manifest["floorplan"] == "85k" && manifest["family"] == "ecp5");
}

#[test]
fn a_core_without_block_ram_gets_a_tile_of_flip_flops() {
    let verilog =
        core_verilog(&plan("encoder --n 63 --k 59 --lanes 32 --interleave 2 --floorplan 85k"), "core");
    let sites: BTreeSet<_> = anchors(&verilog).into_iter().collect();
    let tiles: BTreeSet<_> = sites.iter().map(|site| site.split("/SLICE").next().unwrap()).collect();
    assert_eq!((sites.len(), tiles), (16, BTreeSet::from(["X32/Y48", "X95/Y48"])));
}

#[test]
fn without_the_flag_there_are_no_anchors() {
    assert!(anchors(&core_verilog(&plan(&format!("{FOUR_CORES} --family ecp5")), "core")).is_empty());
}

#[test]
fn only_wide_registers_keep_a_reset_of_their_own() {
    let verilog = core_verilog(&plan(&format!("{FOUR_CORES} --floorplan 85k")), "core");
    assert!(verilog.contains("if (rst) offered_tdata <=") && !verilog.contains("if (rst) offering <="));
    assert!(!verilog.contains(" ? "));
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn anchored_cores_are_lint_clean_and_follow_the_simulator() {
    for flags in [
        "decoder --lanes 32 --interleave 2 --counters",
        "decoder --lanes 3 --erasures --variable-length",
        "encoder --lanes 32 --interleave 2",
    ] {
        let exported = traced(&plan(&format!("{flags} --n 40 --k 34 --m 7 --floorplan 45k")), 1);
        exported.assert_lint_is_silent();
        exported.assert_replays(&["core.v"]);
    }
}

#[test]
fn a_floorplan_is_refused_where_it_cannot_hold() {
    let sandbox = Sandbox::new();
    sandbox.run("gen decoder --floorplan 85k --family xilinx --out rx").refuses("use --family ecp5");
    sandbox.run("gen decoder --floorplan up5k --out rx").refuses("85k");
    sandbox.run("synth decoder --floorplan 25k").refuses("add --target 25k");
    sandbox.run("synth decoder --floorplan 85k --target ice40").refuses("leave it out");
    sandbox.run("build --board ulx3s-85f --floorplan 85k --out demo").refuses("leave it out");
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn nextpnr_takes_the_anchors_of_every_part() {
    let cores = ["decoder --lanes 8 --forney shared", "encoder --lanes 32 --interleave 2"];
    for (part, flags) in ["25k", "45k", "85k"].into_iter().flat_map(|part| cores.map(|flags| (part, flags))) {
        let sandbox = Sandbox::new();
        sandbox
            .run(&format!("synth {flags} --n 15 --k 13 --m 7 --floorplan {part} --target {part} --out run"))
            .exits(0);
        let fixed =
            format!("Placed {} cells based on constraints", anchors(&sandbox.text("run/core.v")).len());
        assert!(sandbox.text("run/nextpnr-ecp5.log").contains(&fixed), "{part}: {fixed}");
    }
}
