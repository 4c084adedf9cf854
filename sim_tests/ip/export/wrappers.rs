use rsfec::internals::tools;
use serde_json::Value;

use crate::support::sandbox::Sandbox;

pub const CORES: [&str; 3] = [
    "decoder --n 15 --k 11 --m 4 --lanes 2 --interleave 2 --erasures --variable-length --error-values --counters \
     --sideband 3",
    "encoder --n 15 --k 11 --m 4 --programmable",
    "decoder --n 15 --k 11 --m 4 --free-running --bypass --variable-parity --counters --counter-bits 8",
];

#[test]
#[ignore = "needs fusesoc, verilator and iverilog"]
fn fusesoc_lints_and_simulates_the_core() {
    let sandbox = Sandbox::new();
    // YAML would read this name as false.
    sandbox.run(&format!("gen {} --name no --out ip --fusesoc --testbench --xdc", CORES[0])).exits(0);
    sandbox.run_tool("fusesoc --cores-root ip run --target lint rsfec:cores:no").exits(0);
    let run = sandbox.run_tool("fusesoc --cores-root ip run --target sim rsfec:cores:no").exits(0);
    assert!(run.text().contains("PASS"), "{}", run.text());

    sandbox.run(&format!("gen {} --name bare --out ip --fusesoc", CORES[1])).exits(0);
    sandbox.run_tool("fusesoc --cores-root ip run --target lint rsfec:cores:bare").exits(0);
}

/// The name, direction and width of each port, as yosys reads them from `core.v`.
fn verilog_ports(sandbox: &Sandbox) -> Vec<(String, String, usize)> {
    sandbox.run_tool("yosys -q -p 'read_verilog -lib core.v; write_json ports.json'").exits(0);
    let design: Value = serde_json::from_slice(&sandbox.read("ports.json")).unwrap();
    let describe = |(name, port): (&String, &Value)| {
        (
            name.clone(),
            port["direction"].as_str().unwrap().replace("put", ""),
            port["bits"].as_array().unwrap().len(),
        )
    };
    design["modules"]["core"]["ports"].as_object().unwrap().iter().map(describe).collect()
}

#[test]
#[ignore = "needs ghdl and yosys"]
fn the_vhdl_component_binds_to_the_ports_of_the_verilog() {
    for flags in CORES {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("gen {flags} --name core --vhdl")).exits(0);
        let ports = verilog_ports(&sandbox);
        let declare = |(name, direction, width): &(String, String, usize)| match width {
            1 => format!("{name} : {direction} std_logic"),
            _ => format!("{name} : {direction} std_logic_vector({} downto 0)", width - 1),
        };
        let declared = ports.iter().map(declare).collect::<Vec<_>>().join("; ");
        let mapped =
            ports.iter().map(|(name, ..)| format!("{name} => {name}")).collect::<Vec<_>>().join(", ");
        // GHDL reads no Verilog, so an entity with the same ports stands in for the core.
        let entity = |name| {
            format!("library ieee; use ieee.std_logic_1164.all; entity {name} is port ({declared}); end;")
        };
        let design = [
            entity("core"),
            "architecture empty of core is begin end;".into(),
            entity("user"),
            format!("use work.all; architecture rtl of user is begin u : work.core_pkg.core port map ({mapped}); end;"),
        ];
        sandbox.write("user.vhd", design.join("\n"));
        for standard in ["93", "08"] {
            let run = sandbox
                .run_tool(&format!("ghdl -c --std={standard} -Wbinding core_pkg.vhd user.vhd -r user"));
            let run = run.exits(0);
            assert_eq!(run.text() + &run.stderr, "");
        }
    }
}

#[test]
fn a_name_that_vhdl_forbids_is_refused_before_any_file() {
    let sandbox = Sandbox::new();
    for name in ["Signal", "_core", "rs__core"] {
        sandbox.run(&format!("gen encoder --vhdl --name {name}")).refuses("VHDL cannot name");
    }
    assert!(sandbox.names().is_empty());
}

/// XDC is SDC with additions, and this file uses none of them.
#[test]
#[ignore = "needs yosys and OpenSTA"]
fn the_constraints_put_a_clock_on_the_core() {
    let sandbox = Sandbox::new();
    sandbox.run("gen encoder --n 7 --k 5 --m 3 --name core --xdc").exits(0);
    std::fs::copy(tools::folder().join("cells/osu018_stdcells.lib"), sandbox.path("cells.lib")).unwrap();
    let mapping = "dfflibmap -liberty cells.lib; abc -liberty cells.lib; splitnets; opt_clean -purge";
    sandbox.run_tool(&format!("yosys -q -p 'read_verilog core.v; synth -flatten -top core; {mapping}; write_verilog -noattr gates.v'")).exits(0);
    sandbox.write("time.tcl", "read_liberty cells.lib; read_verilog gates.v; link_design core; read_sdc core_ooc.xdc; report_checks");
    let report = sandbox.run_tool("sta -exit time.tcl").exits(0).text();
    assert!(report.contains("clocked by clk") && report.contains("slack"), "{report}");
}
