//! `rsfec synth`: the area and clock rate of one core.

use std::path::PathBuf;

use serde_json::json;

use super::core_args::{core_report, CoreArgs};
use super::outcome::Outcome;
use crate::cores::Kind;
use crate::error::Result;
use crate::export;
use crate::flow::bench::Rates;
use crate::flow::measure::{Method, Target, TOP};

#[derive(clap::Args)]
pub struct Args {
    /// The core to measure
    #[arg(ignore_case = true)]
    pub kind: Kind,
    /// What to build it for
    #[arg(long, default_value = "ecp5", ignore_case = true)]
    target: Target,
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
    let plan = args.core.plan(args.kind)?.for_target(args.target.family())?;
    let method = Method { target: args.target, route: !args.no_route, stages: args.stages, seed: args.seed };
    let tools = method.tool_versions()?;
    let (measured, warnings) = method.measure(&export::core_verilog(&plan, TOP), args.out.as_deref())?;
    let (area, rates) = (measured.area, Rates::of(&plan));

    let mut report = core_report(&plan);
    report
        .warn(args.core.code.warning().into_iter().chain(warnings))
        .field_as("target", json!(args.target), args.target.to_string())
        .field_as("tools", tools.clone(), tools.join(", "))
        .text_only(args.target.logic_unit(), area.logic.to_string())
        .json_only(if measured.asic.is_some() { "gates" } else { "luts" }, area.logic)
        .text_only("flip-flops", area.flip_flops.to_string())
        .json_only("flip_flops", area.flip_flops);
    match measured.asic {
        Some(asic) => report
            .text_only("RAM", format!("{} bits, not counted", asic.ram_bits))
            .json_only("ram_bits", asic.ram_bits)
            .text_only("power", format!("{:.0} mW", asic.milliwatts))
            .json_only("milliwatts", asic.milliwatts),
        None => report
            .text_only("block RAMs", area.block_rams.to_string())
            .json_only("block_rams", area.block_rams),
    };
    report.field_as("latency", rates.latency, format!("{} cycles", rates.latency));
    if let Some(timing) = &measured.timing {
        let (gbps, line_gbps) = (rates.gbps(timing.mhz), rates.line_gbps(timing.mhz));
        report
            .text_only("clock", format!("{:.1} MHz", timing.mhz))
            .text_only("rate", format!("{gbps:.2} Gb/s of information, {line_gbps:.2} on the line"))
            .json_only("mhz", timing.mhz)
            .json_only("gbps", gbps)
            .json_only("line_gbps", line_gbps)
            .field("critical_path", timing.critical_path());
    }
    if !measured.stages.is_empty() {
        report.field_as("stages", json!(measured.stages), measured.stage_shares());
    }
    report.print(args.json)?;
    Ok(Outcome::Done)
}
