//! Reading nextpnr's report and log.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::area::Area;
use super::device::Device;
use super::part::{self, SMALLER};
use crate::error::{Error, Result};

/// The file that nextpnr is asked to report in.
pub const REPORT: &str = "report.json";

/// A design that this share of the logic holds may still be impossible to place.
const CROWDED_PERCENT: u64 = 85;

/// What nextpnr found for a routed design.
#[derive(Clone, Debug, PartialEq)]
pub struct Routed {
    pub area: Area,
    /// The device's own LUTs and block RAMs.
    pub capacity: Area,
    pub timing: Timing,
}

/// The highest clock rate, and the path that sets it.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Timing {
    pub mhz: f64,
    pub from: String,
    pub to: String,
    pub logic_levels: usize,
    /// The part of the period spent in wires, where that is known.
    pub routing_ns: Option<f64>,
}

impl Timing {
    pub fn critical_path(&self) -> String {
        let routing = self.routing_ns.map(|ns| format!(", {ns:.1} of {:.1} ns in routing", 1e3 / self.mhz));
        format!("{} to {}: {} levels{}", self.from, self.to, self.logic_levels, routing.unwrap_or_default())
    }
}

#[derive(Deserialize)]
struct Report {
    utilization: BTreeMap<String, Utilisation>,
    fmax: BTreeMap<String, Fmax>,
    critical_paths: Vec<Path>,
}

#[derive(Deserialize)]
struct Utilisation {
    used: u64,
    available: u64,
}

#[derive(Deserialize)]
struct Fmax {
    achieved: f64,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    to: Terminal,
}

#[derive(Deserialize)]
struct Terminal {
    cell: String,
}

/// Reads the text of [`REPORT`]. The iCE40's report has no flip-flops: they are part of its logic cells.
pub fn parse_report(text: &str, device: &Device) -> Result<Routed> {
    let report: Report = serde_json::from_str(text)
        .map_err(|cause| Error::new(format!("cannot read nextpnr's report: {cause}")))?;
    let area = |count: fn(&Utilisation) -> u64| {
        let sum =
            |names: &[&str]| names.iter().filter_map(|&name| report.utilization.get(name)).map(count).sum();
        Area {
            // After routing, Gowin's LUT4 includes those that adders and RAM block.
            logic: sum(&["TRELLIS_COMB", "ICESTORM_LC", "LUT4"]),
            flip_flops: sum(&["TRELLIS_FF", "DFF"]),
            block_rams: sum(&["DP16KD", "ICESTORM_RAM", "BSRAM"]),
        }
    };
    let mut timing = slowest_clock(&report).ok_or_else(|| Error::new("nextpnr reports no clocked path"))?;
    let used = area(|of| of.used);
    if let Some(mhz) = device.block_ram_mhz().filter(|&mhz| used.block_rams > 0 && mhz < timing.mhz) {
        let [from, to] = ["a block RAM's clock", "its next edge"].map(String::from);
        timing = Timing { mhz, from, to, logic_levels: 0, routing_ns: Some(0.0) };
    }
    Ok(Routed { area: used, capacity: area(|of| of.available), timing })
}

fn slowest_clock(report: &Report) -> Option<Timing> {
    let (clock, fmax) = report.fmax.iter().min_by(|a, b| a.1.achieved.total_cmp(&b.1.achieved))?;
    let within_clock = |path: &&Path| path.from.ends_with(clock) && path.to.ends_with(clock);
    let segments = &report.critical_paths.iter().find(within_clock)?.path;
    let of_kind = |kind: &'static str| segments.iter().filter(move |segment| segment.kind == kind);
    Some(Timing {
        mhz: fmax.achieved,
        from: source_name(&segments.first()?.to.cell),
        to: source_name(&segments.last()?.to.cell),
        logic_levels: of_kind("logic").count(),
        routing_ns: Some(of_kind("routing").map(|segment| segment.delay).sum()),
    })
}

/// yosys names a cell after a signal and then, in capitals, the cells between the two.
fn source_name(cell: &str) -> String {
    let signal = cell.split(|c: char| c.is_ascii_uppercase() || c == '$').next().unwrap_or_default();
    if signal.is_empty() { cell } else { signal.trim_end_matches('_') }.to_owned()
}

/// Why nextpnr failed, if its log shows a design that is too large or too slow.
pub fn diagnose(log: &str) -> Option<String> {
    let resources: Vec<_> = log.lines().filter_map(resource_use).collect();
    let excess: Vec<String> = resources
        .iter()
        .filter(|(_, used, available)| used > available)
        .map(|(what, used, available)| part::excess(what, *used, *available))
        .collect();
    if !excess.is_empty() {
        return Some(format!("the design does not fit: it needs {}; {SMALLER}", excess.join(" and ")));
    }
    if let Some((achieved, wanted)) =
        log.lines().filter(|line| line.starts_with("ERROR")).find_map(missed_clock)
    {
        return Some(format!(
            "timing is not met: the design reaches {achieved} MHz of {wanted}; lower --mhz or --lanes, or try another --seed"
        ));
    }
    let (what, used, available) = resources
        .iter()
        .find(|(what, used, available)| *what == "LUTs" && used * 100 > available * CROWDED_PERCENT)?;
    Some(format!("the design does not fit: with {used} {what} of {available} it is too dense to place and route; {SMALLER}"))
}

/// Reads a line such as `Info:   ICESTORM_LC:  6000/ 5280   113%`.
fn resource_use(line: &str) -> Option<(&'static str, u64, u64)> {
    let (name, counts) = line.strip_prefix("Info:")?.split_once(':')?;
    let what = match name.trim() {
        "TRELLIS_COMB" | "ICESTORM_LC" | "LUT4" => "LUTs",
        "TRELLIS_FF" | "DFF" => "flip-flops",
        "DP16KD" | "ICESTORM_RAM" | "BSRAM" => "block RAMs",
        "TRELLIS_RAMW" | "RAM16SDP4" => "LUT RAMs",
        _ => return None,
    };
    let (used, rest) = counts.split_once('/')?;
    Some((what, used.trim().parse().ok()?, rest.split_whitespace().next()?.parse().ok()?))
}

/// Reads a line such as `ERROR: Max frequency for clock 'clk': 91.41 MHz (FAIL at 120.00 MHz)`.
fn missed_clock(line: &str) -> Option<(&str, &str)> {
    let (before, after) = line.split_once(" MHz (FAIL at ")?;
    Some((before.rsplit(' ').next()?, after.split(' ').next()?))
}
