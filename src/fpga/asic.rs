//! An estimate for a core in standard cells: yosys maps it, and OpenSTA times it without wires.

use std::fs;

use super::area::Area;
use super::measurement::{AsicFigures, Measurement};
use super::nextpnr::Timing;
use super::step::Step;
use super::tools;
use super::workspace::Workspace;
use super::yosys::{self, Module, Statistics, KEEP_STAGES, WRITE_STATISTICS};
use crate::error::{Error, Result};

const LIBRARY: &str = "cells/osu018_stdcells.lib";
/// The area of that library's NAND2X1 in µm², which is one gate equivalent.
const NAND2_AREA: f64 = 24.0;
/// The clock period at which the design is timed and its power is found.
const PERIOD_NS: f64 = 10.0;
/// Transitions of each net per clock cycle. Random data makes 0.5 of them, and control signals fewer.
const ACTIVITY: f64 = 0.25;

/// Estimates module `top` of the file `top.v` in `workspace`.
pub fn estimate(workspace: &Workspace, top: &str) -> Result<Measurement> {
    let library = tools::folder().join(LIBRARY);
    let cells = fs::read(&library).map_err(|_| {
        Error::new(format!(
            "{} is missing; run `scripts/install-tools --all` from rsfec's source",
            library.display()
        ))
    })?;
    workspace.write("cells.lib", cells)?;
    workspace.write("drive.txt", "set_driving_cell INVX2\nset_load 0.02\n")?;
    workspace.run(&yosys::step("Mapping to cells", top, &mapping_commands(top)))?;

    let statistics = Statistics::read(workspace)?;
    let area_of = |module: &Module| Area {
        logic: (module.area / NAND2_AREA).round() as u64,
        flip_flops: module.flip_flops(),
        block_rams: 0,
    };
    let stages = statistics.stages(workspace, area_of)?;
    let area = area_of(statistics.module(top)?);

    workspace.write("timing.tcl", timing_script(top))?;
    let log = workspace.run(&Step::new("Timing", "sta", &["-no_splash", "-exit", "timing.tcl"]))?;
    let (timing, watts) = parse_timing(&log).ok_or_else(|| Error::new("cannot read OpenSTA's report"))?;
    let figures = AsicFigures {
        ram_bits: ram_bits(&workspace.read("rams.txt")?),
        milliwatts: watts * timing.mhz * PERIOD_NS,
    };
    Ok(Measurement { area, timing: Some(timing), stages, asic: Some(figures) })
}

fn mapping_commands(top: &str) -> String {
    [
        &format!("hierarchy -top {top}; setattr -unset keep_hierarchy"),
        KEEP_STAGES,
        &format!("synth -flatten -top {top} -run :fine"),
        "memory_map -rom-only; opt -full; techmap; opt -fast",
        "rename -wire t:$_*DFF*; dfflibmap -liberty cells.lib",
        "abc -liberty cells.lib -constr drive.txt; opt_clean",
        &format!("{WRITE_STATISTICS} -liberty cells.lib"),
        "setattr -unset keep_hierarchy; flatten; tee -q -o rams.txt dump t:$mem_v2",
        // A RAM would be a macro. Its pins become ports, which are not timed.
        "expose -evert t:$mem_v2; setundef -zero; splitnets; opt_clean -purge",
        "write_verilog -noattr -noexpr -simple-lhs netlist.v",
    ]
    .join("; ")
}

fn timing_script(top: &str) -> String {
    format!(
        "read_liberty cells.lib\nread_verilog netlist.v\nlink_design {top}\n\
         create_clock -period {PERIOD_NS} [get_ports clk]\nreport_checks -digits 3\n\
         set_power_activity -global -activity {ACTIVITY}\nreport_power\n"
    )
}

/// The critical path, and the power in watts at [`PERIOD_NS`].
fn parse_timing(log: &str) -> Option<(Timing, f64)> {
    let field = |start: &str, index: usize| {
        log.lines().find(|line| line.starts_with(start))?.split_whitespace().nth(index)
    };
    let register = |start: &str| Some(field(start, 1)?.split('$').next()?.replace('\\', ""));
    let slack: f64 =
        log.lines().find(|line| line.contains("slack ("))?.split_whitespace().next()?.parse().ok()?;
    let timing = Timing {
        mhz: 1e3 / (PERIOD_NS - slack),
        from: register("Startpoint:")?,
        to: register("Endpoint:")?,
        logic_levels: log.matches("/Y (").count(),
        routing_ns: None,
    };
    Some((timing, field("Total ", 4)?.parse().ok()?))
}

fn ram_bits(dump: &str) -> u64 {
    let values = |name: &'static str| {
        dump.lines().filter_map(move |line| line.trim().strip_prefix(name)?.trim().parse::<u64>().ok())
    };
    values("parameter \\SIZE ").zip(values("parameter \\WIDTH ")).map(|(size, width)| size * width).sum()
}
