//! What yosys makes of a core for the iCE40 replays the same cycles as its source.

use crate::support::exported::Exported;
use crate::support::traffic::plan;

const NETLIST: [&str; 3] = ["-DNO_ICE40_DEFAULT_ASSIGNMENTS", "cells.v", "netlist.v"];

/// The core with a trace that libfec has checked, its netlist, and yosys's models of the cells.
fn synthesised(flags: &str) -> Exported {
    let exported = Exported::new(&plan(flags));
    exported.assert_agrees_with_libfec("--words 40 --trace trace");
    let script = "read_verilog core.v; synth_ice40 -top core; write_verilog -noattr netlist.v; \
        write_file cells.v +/ice40/cells_sim.v";
    exported.tool("yosys", &["-q", "-p", script]).exits(0);
    exported
}

#[test]
#[ignore = "needs yosys, Verilator, Icarus and libfec"]
fn a_decoders_netlist_with_block_ram_replays_its_source() {
    let exported = synthesised("decoder --n 15 --k 11 --m 4 --lanes 2");
    assert!(exported.sandbox.text("netlist.v").contains("SB_RAM40_4K"));
    exported.assert_replays(&NETLIST);
}

#[test]
#[ignore = "needs yosys, Verilator, Icarus and libfec"]
fn an_encoders_netlist_replays_its_source_until_one_lut_is_wrong() {
    let exported = synthesised("encoder --n 15 --k 11 --m 4 --lanes 2");
    exported.assert_replays(&NETLIST);

    let (xor_of_four, xnor_of_four) = ("16'h6996", "16'h9669");
    let netlist = exported.sandbox.text("netlist.v");
    exported.sandbox.write("netlist.v", netlist.replacen(xor_of_four, xnor_of_four, 1));
    assert!(exported.replay(&NETLIST).text().contains("wanted"));
}
