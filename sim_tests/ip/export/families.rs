//! Each family's spelling of a core, and the ECP5's block RAM.

use rand::Rng;
use rsfec::internals::hdl::{lanes, number, Ram, Rom, Sub};
use rsfec::internals::{core_verilog, verilog};
use rsfec::Family;

use super::verilog::{trace, traced};
use crate::support::exported::Exported;
use crate::support::sandbox::Sandbox;
use crate::support::traffic::plan;
use crate::support::words::seeded;

/// It has ROMs, RAMs of both kinds, one with columns of ten bits, and stages that are mapped apart.
const EVERY_MEMORY: &str = "decoder --n 70 --k 50 --m 10 --lanes 7 --forney shared";

/// Their BM solvers take the syndromes in one row, in a power of two of rows, and in other numbers of them.
const FOLDED: [&str; 6] = [
    "--n 40 --k 39",
    "--n 63 --k 59 --m 6",
    "--n 31 --k 24 --m 5 --erasures",
    "--n 60 --k 55 --m 6 --interleave 2 --variable-length --min-length 80",
    "--n 60 --k 54 --m 6 --cycles-per-symbol 2",
    "--code dvb",
];

fn spelt(family: &str) -> String {
    core_verilog(&plan(&format!("{EVERY_MEMORY} --family {family}")), "core")
}

#[test]
fn each_family_has_its_own_attributes_and_only_one_has_primitives() {
    for family in ["generic", "ice40", "gowin", "xilinx", "intel", "asic"] {
        assert!(!spelt(family).contains("DP16KD"), "{family}");
    }
    assert!(spelt("ecp5").contains(".REGMODE_B(\"OUTREG\")"));
    let xilinx = spelt("xilinx");
    assert!(!xilinx.contains("keep_hierarchy"));
    let sealed = core_verilog(&plan("encoder --n 7 --k 3 --m 3 --programmable --family xilinx"), "core");
    assert!(sealed.contains("(* keep_hierarchy = \"yes\" *)"));
    let programmable = core_verilog(&plan("encoder --code dvb --programmable --family xilinx"), "core");
    assert!(!programmable.contains("(* keep = "), "a sealed module is left whole");
    assert!(xilinx.contains("rows[write_address][35:18] <= {8'd0, d[19:10]};"));
    assert!(xilinx.contains("(* keep = \"true\" *)\n    wire [9:0] y_part;"));
    let intel = spelt("intel");
    assert!(intel.contains("(* ramstyle = \"no_rw_check\" *)") && !intel.contains("ram_style"));
    let asic = spelt("asic");
    assert!(!asic.contains("initial begin") && !asic.contains("_style"));
    assert!(asic.contains("(* keep_hierarchy *)\n    core_frame_buffer_beats u_beats"));
}

#[test]
fn a_handover_changes_no_cycle_at_the_ports() {
    for flags in FOLDED {
        let plain = plan(&format!("decoder {flags} --solver bm"));
        let xilinx = plan(&format!("decoder {flags} --solver bm --family xilinx"));
        let hands_over = |plan| core_verilog(plan, "core").contains("module core_handover");
        assert!(hands_over(&xilinx) && !hands_over(&plain), "{flags}");
        assert!(trace(&xilinx, 1) == trace(&plain, 1), "{flags}");
    }
}

#[test]
fn a_target_refuses_the_verilog_of_another_family() {
    Sandbox::new().run("synth decoder --family xilinx --target ecp5").refuses("leave it out");
    Sandbox::new().run("synth decoder --family xilinx --target xc3se").refuses("leave it out");
    Sandbox::new().run("build --board icebreaker --family ecp5 --out demo").refuses("ice40");
}

#[test]
#[ignore = "needs Verilator and Icarus"]
fn every_family_is_lint_clean_and_follows_the_simulator() {
    for family in ["ecp5", "ice40", "gowin", "xilinx", "intel", "asic"] {
        for flags in [EVERY_MEMORY, "decoder --n 7 --k 2 --m 3 --lanes 2 --erasures --variable-length"] {
            let exported = traced(&plan(&format!("{flags} --family {family}")), 1);
            exported.assert_lint_is_silent();
            exported.assert_replays(&["core.v"]);
        }
    }
    for flags in FOLDED {
        let exported = traced(&plan(&format!("decoder {flags} --solver bm --family xilinx")), 1);
        exported.assert_lint_is_silent();
        exported.assert_replays(&["core.v"]);
    }
}

/// The module `name`, which holds a RAM, two kinds written in parts and a ROM for each width of the primitive.
fn memories(name: &str, family: Family) -> (String, usize) {
    let (random, mut text, mut instances, mut bits) = (&mut seeded(1), String::new(), String::new(), 0);
    let mut add = |block: &dyn rust_hdl::prelude::Block, width: usize, ports: String| {
        text += &verilog(block, &format!("{name}_{bits}"), family, &|_| None);
        instances += &format!("{name}_{bits} at_{bits} (.clk(clk), {ports}, .q(q[{bits} +: {width}]));\n");
        bits += width;
    };
    for address_bits in [5, 9, 10, 11, 12, 13, 14] {
        let address = format!("address[{}:0]", address_bits - 1);
        let widest = 80 >> usize::saturating_sub(address_bits, 9);
        for (parts, width, registers) in [(1, widest + 1, 2), (5, widest.min(8), 1), (3, widest.min(10), 2)] {
            let ram =
                Ram::new(&lanes(parts * width, 1), 1 << address_bits, registers).written_in_parts(parts);
            let (write, d) = (format!("write[{}:0]", parts - 1), format!("d[{}:0]", parts * width - 1));
            let ports = format!(
                ".read(read), .write({write}), .d({d}), .write_address(write_{address}), .read_address({address})"
            );
            add(&Sub::from(ram.in_block_ram_if(true)), parts * width, ports);
        }
        if address_bits < 14 {
            let (address_bits, width) = (address_bits.max(7), widest.min(24));
            let rows: Vec<u32> = (0..1 << address_bits).map(|_| random.gen_range(0..1 << width)).collect();
            let rom = Rom::new(&number(address_bits), width, 1, |row| rows[row]);
            add(&Sub::from(rom), width, format!(".address(address[{}:0])", address_bits - 1));
        }
    }
    let ports = format!(
        "input clk, read, input [4:0] write, input [13:0] address, write_address, input [95:0] d, output [{}:0] q",
        bits - 1
    );
    (format!("{text}module {name} ({ports});\n{instances}endmodule\n"), bits)
}

/// The primitive has no open model. This one is right if the blocks that yosys infers work in it, and then so must ours.
#[test]
#[ignore = "needs yosys and Icarus"]
fn the_ecp5s_block_rams_are_wired_and_filled_as_yosys_does_it() {
    let tools = Exported::new(&plan("encoder --n 3 --k 1"));
    let sandbox = &tools.sandbox;
    let ((plain, bits), (ours, _)) = (memories("plain", Family::Generic), memories("ours", Family::Ecp5));
    sandbox.write("plain.v", plain);
    sandbox.write("bench.v", include_str!("block_ram.v"));
    let infer =
        "read_verilog plain.v; synth_ecp5 -top plain -run :map_ffram; rename plain inferred; opt_clean; \
                 write_verilog -noattr inferred.v";
    tools.tool("yosys", &["-q", "-p", infer]).exits(0);
    assert!(sandbox.text("inferred.v").matches("DP16KD").count() > 50);
    let compare = |ours: &str| {
        sandbox.write("ours.v", ours);
        let sources = [
            "-g2005",
            "-DYOSYS",
            &format!("-DBITS={bits}"),
            "-o",
            "bench",
            "bench.v",
            "plain.v",
            "inferred.v",
            "ours.v",
        ];
        tools.tool("iverilog", &sources).exits(0);
        tools.tool("vvp", &["-n", "bench"]).text()
    };
    assert_eq!(compare(&ours), "inferred 0 wrong, ours 0 wrong, 0 unknown\n");
    let stalled_too_late = compare(&ours.replace(".OCEB(read)", ".OCEB(1'b1)"));
    assert!(stalled_too_late.starts_with("inferred 0 wrong") && !stalled_too_late.contains("ours 0 "));
}

#[test]
#[ignore = "needs yosys"]
fn a_plain_synthesis_for_the_ecp5_uses_the_output_registers() {
    let exported = Exported::new(&plan("decoder --n 40 --k 36 --family ecp5"));
    let all_registered = "select -assert-min 3 t:DP16KD; select -assert-none t:DP16KD r:REGMODE_B=OUTREG %d";
    exported
        .tool("yosys", &["-q", "-p", &format!("read_verilog core.v; synth_ecp5 -top core; {all_registered}")])
        .exits(0);
}
