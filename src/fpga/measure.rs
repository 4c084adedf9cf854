//! The area and clock rate of one core by itself.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::area::Area;
use super::asic;
use super::device::{Device, Family};
use super::measurement::Measurement;
use super::nextpnr;
use super::part::Part;
use super::step::Step;
use super::tools;
use super::workspace::Workspace;
use super::yosys::{self, Statistics, KEEP_STAGES, WRITE_STATISTICS};
use crate::error::Result;
use crate::ip::cores;

/// The top module of the Verilog to measure, and the stem of its file.
pub const TOP: &str = "core";

/// Lists the files that a measurement left.
const RECORD: &str = "rsfec-synth.json";

/// More than any core reaches, so that the placer always works on the critical path.
const GOAL_MHZ: &str = "250";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Target {
    /// Lattice ECP5-85F, speed grade 8
    #[default]
    Ecp5,
    /// Lattice iCE40 HX8K
    Ice40,
    /// Gowin GW2AR-18
    Gowin,
    /// Xilinx 7 series, area only
    Xc7,
    /// Xilinx Spartan-3E, area only
    Xc3se,
    /// Standard cells of a 180 nm library, before layout
    Asic,
}

impl Target {
    /// What [`Area::logic`] counts.
    pub fn logic_unit(self) -> &'static str {
        match self {
            Self::Xc7 => "LUT6",
            Self::Asic => "gates",
            _ => "LUT4",
        }
    }

    /// How Verilog is spelt for it.
    pub fn family(self) -> cores::Family {
        self.device().map_or(cores::Family::Asic, |device| device.family().spelling())
    }

    pub fn of(family: Family) -> Self {
        match family {
            Family::Ecp5 => Self::Ecp5,
            Family::Ice40 => Self::Ice40,
            Family::Gowin => Self::Gowin,
            Family::Xc7 => Self::Xc7,
            Family::Xc3se => Self::Xc3se,
        }
    }

    /// The device that stands for the family.
    pub fn device(self) -> Option<Device> {
        Some(match self {
            Self::Ecp5 => Part::named("85k")?.device,
            Self::Ice40 => Part::named("hx8k")?.device,
            Self::Gowin => Part::named("gw2a-18")?.device,
            Self::Xc7 => Device::Xc7 { part: "7 series".into() },
            Self::Xc3se => Device::Xc3se { part: "Spartan-3E".into() },
            Self::Asic => return None,
        })
    }
}

impl std::fmt::Display for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.device() {
            Some(device) => device.fmt(f),
            None => f.write_str("OSU 180 nm standard cells"),
        }
    }
}

/// How to measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub struct Method {
    pub target: Target,
    /// Whether to place and route, where the open tools can.
    pub route: bool,
    /// Whether to find each stage's area, which takes a second synthesis.
    pub stages: bool,
    pub seed: u32,
}

impl Method {
    /// The tools that this method runs, with their versions.
    pub fn tool_versions(&self) -> Result<Vec<String>> {
        self.tools().into_iter().map(tools::version).collect()
    }

    /// Measures module [`TOP`] of `verilog`. The tools' files are kept if there is a `destination`,
    /// with a warning for each that was in their way.
    pub fn measure(&self, verilog: &str, destination: Option<&Path>) -> Result<(Measurement, Vec<String>)> {
        self.measure_for(self.target.device().as_ref(), None, verilog, destination)
    }

    /// The same for any `device` of the target's family. A design that is too large for `part` is not routed.
    pub fn measure_for(
        &self,
        device: Option<&Device>,
        part: Option<&Part>,
        verilog: &str,
        destination: Option<&Path>,
    ) -> Result<(Measurement, Vec<String>)> {
        for tool in self.tools() {
            tools::find(tool)?;
        }
        let workspace = Workspace::new(destination, RECORD)?;
        workspace.write(&format!("{TOP}.v"), verilog)?;
        let measurement = match device {
            Some(device) => self.measure_on(device, part, &workspace)?,
            None => asic::estimate(&workspace, TOP)?,
        };
        Ok((measurement, workspace.keep(&[])?))
    }

    fn tools(&self) -> Vec<&'static str> {
        let timer = self.target.device().map_or(Some("sta"), |device| Some(self.router(&device)?.tool));
        ["yosys"].into_iter().chain(timer).collect()
    }

    fn router(&self, device: &Device) -> Option<Step> {
        let netlist = format!("{TOP}.json");
        let router = device.router().filter(|_| self.route)?.with(match device {
            Device::Ecp5 { .. } => &["--out-of-context"],
            Device::Gowin { .. } => &["--vopt", "cst=clock.cst"],
            _ => &[],
        });
        let goal = ["--freq", GOAL_MHZ, "--timing-allow-fail", "--seed", &self.seed.to_string()];
        Some(router.with(&goal).with(&["--json", &netlist, "--report", nextpnr::REPORT]))
    }

    fn measure_on(&self, device: &Device, part: Option<&Part>, workspace: &Workspace) -> Result<Measurement> {
        let synthesis = format!("{} -top {TOP}", device.synthesis());
        if let Some((name, text)) = device.techmap() {
            workspace.write(name, text)?;
        }
        if device.family() == Family::Gowin {
            workspace.write("clock.cst", "IO_LOC \"clk\" 4;\n")?;
        }
        let mut stages = Vec::new();
        if self.stages {
            let commands = format!("hierarchy -top {TOP}; {KEEP_STAGES}; {synthesis}; {WRITE_STATISTICS}");
            workspace.run(&yosys::step("Synthesising each stage", TOP, &commands))?;
            stages = Statistics::read(workspace)?.stages(workspace, yosys::Module::fpga_area)?;
        }

        let router = self.router(device);
        let netlist = if router.is_some() { netlist_commands(device) } else { String::new() };
        workspace.run(&yosys::step(
            "Synthesising",
            TOP,
            &format!("{synthesis}; {WRITE_STATISTICS}{netlist}"),
        ))?;
        let mut area = Statistics::read(workspace)?.module(TOP)?.fpga_area();

        let mut timing = None;
        if let Some(router) = router.filter(|_| part.is_none_or(|part| part.shortage(area).is_none())) {
            workspace.run(&router)?;
            let routed = nextpnr::parse_report(&workspace.read(nextpnr::REPORT)?, device)?;
            area = Area { flip_flops: area.flip_flops, ..routed.area };
            timing = Some(routed.timing);
        }
        Ok(Measurement { area, timing, stages, asic: None })
    }
}

/// A core has more ports than a package has pins. Only the ECP5's nextpnr can leave them unplaced,
/// so elsewhere all but the clock become plain wires.
fn netlist_commands(device: &Device) -> String {
    let preparation = match device {
        Device::Ecp5 { .. } => String::new(),
        _ => format!("; delete -port {TOP}/x:* {TOP}/w:clk %d"),
    };
    format!("{preparation}; {}", device.write_netlist(TOP))
}
