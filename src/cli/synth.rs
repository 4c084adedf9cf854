//! `rsfec synth`: the area and clock rate of one core, and whether it fits.

use std::path::PathBuf;

use serde_json::json;

use super::core_args::{core_report, CoreArgs};
use super::outcome::Outcome;
use super::report::Report;
use super::target_args::{Destination, TargetArgs};
use crate::error::{Error, Result};
use crate::fpga::bench::Rates;
use crate::fpga::device::Device;
use crate::fpga::measure::{Method, Target, TOP};
use crate::fpga::measurement::Measurement;
use crate::fpga::part::{Part, Resource};
use crate::ip::cores::{BitRate, Floorplan, Kind};
use crate::ip::export;

#[derive(clap::Args)]
pub struct Args {
    /// The core to measure
    #[arg(ignore_case = true)]
    pub kind: Kind,
    #[command(flatten)]
    pub target: TargetArgs,
    /// Stop after synthesis, which gives the area alone in a fraction of the time
    #[arg(long)]
    no_route: bool,
    /// Also give the area of each stage
    #[arg(long)]
    stages: bool,
    /// The placer's seed
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// Keep the Verilog, the netlist and the tools' logs in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub core: CoreArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let Destination { target, device, board, is_exact } = args.target.resolve()?;
    let plan = args.core.plan_for(args.kind, target.family())?;
    let part = device.as_ref().and_then(Part::of);
    let other_part =
        |anchored: &Floorplan| part.as_ref().is_none_or(|part| part.name != anchored.to_string());
    if let Some(anchored) = plan.options().floorplan.filter(other_part) {
        return Err(Error::new(format!(
            "--floorplan {anchored} names places on that part alone; add --target {anchored}"
        )));
    }
    let method = Method { target, route: !args.no_route, stages: args.stages, seed: args.seed };
    let tools = method.tool_versions()?;
    let verilog = export::core_verilog(&plan, TOP);
    let (measured, warnings) =
        method.measure_for(device.as_ref(), part.as_ref(), &verilog, args.out.as_deref())?;
    let rates = Rates::of(&plan);

    let mut report = core_report(&plan);
    report
        .warn(args.core.code.warning().into_iter().chain(warnings))
        .field_as("target", json!(target), device.as_ref().map_or(target.to_string(), Device::to_string))
        .json_only("part", part.as_ref().map(|part| part.name));
    if let Some(board) = board {
        report.field("board", board);
    }
    report.field_as("tools", tools.clone(), tools.join(", "));
    describe_area(&measured, target, part.as_ref(), &mut report);
    let mut shortage = part.as_ref().and_then(|part| part.shortage(measured.area));
    if part.is_some() || measured.timing.is_some() && device.is_some() {
        let text = match (&shortage, &measured.timing) {
            (Some(_), _) => "no",
            (None, Some(_)) => "yes",
            (None, None) => "yes, by the counts of synthesis; it was not placed",
        };
        report.field_as("fits", shortage.is_none(), text);
    } else if is_exact {
        report.caution(
            "the size of this part is not known, so only placing and routing can tell whether the core fits"
                .into(),
        );
    }
    // Synthesis alone for a whole family asks only for the area.
    if args.no_route && !is_exact {
        report.warn(shortage.take());
    }
    report.field_as("latency", rates.latency, format!("{} cycles", rates.latency));
    if let Some(timing) = &measured.timing {
        let (gbps, line_gbps) = (rates.gbps(timing.mhz), rates.line_gbps(timing.mhz));
        report
            .text_only("clock", format!("{:.1} MHz", timing.mhz))
            .text_only(
                "rate",
                format!("{} of information, {} on the line", BitRate(gbps * 1e9), BitRate(line_gbps * 1e9)),
            )
            .json_only("mhz", timing.mhz)
            .json_only("gbps", gbps)
            .json_only("line_gbps", line_gbps)
            .field("critical_path", timing.critical_path());
        report.warn(plan.options().mhz.filter(|&mhz| timing.mhz < mhz).map(|mhz| {
            format!("the core was chosen for {mhz} MHz, and reaches only {:.1}; lower --mhz for a core that needs less", timing.mhz)
        }));
    }
    if !measured.stages.is_empty() {
        report.field_as("stages", json!(measured.stages), measured.stage_shares());
    }
    report.print_with(args.json, shortage.map_or(Ok(()), |shortage| Err(Error::new(shortage))))
}

/// Each resource as used, and as available if there is a `part`.
fn describe_area(measured: &Measurement, target: Target, part: Option<&Part>, report: &mut Report) {
    let area = measured.area;
    let shares = match part {
        Some(part) => part.resources(area).map(|Resource { used, available, .. }| {
            format!("{used} of {available} ({:.0}%)", 100.0 * used as f64 / available as f64)
        }),
        None => [area.logic, area.flip_flops, area.block_rams].map(|used| used.to_string()),
    };
    let [logic, flip_flops, block_rams] = shares;
    report
        .text_only(target.logic_unit(), logic)
        .json_only(if measured.asic.is_some() { "gates" } else { "luts" }, area.logic)
        .text_only("flip-flops", flip_flops)
        .json_only("flip_flops", area.flip_flops);
    match measured.asic {
        Some(asic) => report
            .text_only("RAM", format!("{} bits, not counted", asic.ram_bits))
            .json_only("ram_bits", asic.ram_bits)
            .text_only("power", format!("{:.0} mW", asic.milliwatts))
            .json_only("milliwatts", asic.milliwatts),
        None => report.text_only("block RAMs", block_rams).json_only("block_rams", area.block_rams),
    };
    if let Some(all) = part.map(|part| part.capacity) {
        report.json_only(
            "available",
            json!({"luts": all.logic, "flip_flops": all.flip_flops, "block_rams": all.block_rams}),
        );
    }
}
