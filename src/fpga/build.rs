//! From the demo's Verilog to a board's bitstream.

use std::path::{Path, PathBuf};

use super::area::Area;
use super::board::{Board, Storage};
use super::device::Device;
use super::nextpnr::{self, Routed};
use super::step::Step;
use super::workspace::Workspace;
use super::yosys::{self, Statistics, WRITE_STATISTICS};
use super::{constraints, tools, vendor};
use crate::error::{Error, Result};

/// Up to this clock rate, every path has time to spare.
const SLOW_MHZ: f64 = 16.0;
/// Lets the mapper trade depth for area in paths of up to 20 ns. RS(255,223) needs that to fit the iCEBreaker.
const MAP_FOR_AREA: &str = "scratchpad -set abc9.D 20000; ";

/// The demo's top module, and the stem of its files.
pub const TOP: &str = "demo";
/// The script that repeats the build.
pub const SCRIPT: &str = "build.sh";

/// Lists the files that a build left.
const RECORD: &str = "rsfec-build.json";

/// One build. A folder only ever receives a whole one: a failure leaves just the failing tool's log.
pub struct Build<'a> {
    pub board: &'a Board,
    pub verilog: &'a str,
    /// The clock rate that the design has to reach.
    pub mhz: f64,
    pub seed: u32,
    pub folder: &'a Path,
}

/// What the tools found.
pub struct Built {
    pub area: Area,
    /// `None` if the vendor's tool has yet to route the design.
    pub routed: Option<Routed>,
    pub warnings: Vec<String>,
}

impl Build<'_> {
    /// The tool that has to make the bitstream, if the open ones cannot.
    pub fn vendor_tool(&self) -> Option<&'static str> {
        match self.board.device {
            Device::Xc7 { .. } => Some("Vivado"),
            Device::Xc3se { .. } => Some("ISE"),
            _ => None,
        }
    }

    /// Where the bitstream is, or will be.
    pub fn bitstream(&self) -> PathBuf {
        self.folder.join(self.bitstream_name())
    }

    /// Writes the Verilog, the constraints and the script, and runs no tool. Gives any warnings.
    pub fn write_sources(&self) -> Result<Vec<String>> {
        self.sources()?.keep(&bitstream_names())
    }

    /// Writes the sources and runs the open tools as far as they go.
    pub fn run(&self) -> Result<Built> {
        let steps = self.steps();
        for step in &steps {
            tools::find(step.tool)?;
        }
        let workspace = self.sources()?;
        for step in &steps {
            workspace.run(step)?;
        }
        let mut area = Statistics::read(&workspace)?.module(TOP)?.fpga_area();
        let mut routed = None;
        if self.vendor_tool().is_none() {
            let report = nextpnr::parse_report(&workspace.read(nextpnr::REPORT)?, &self.board.device)?;
            if report.timing.mhz < self.mhz {
                return Err(Error::new(format!(
                    "timing is not met: the design reaches {:.1} MHz of {}, from {}; lower --mhz",
                    report.timing.mhz,
                    self.mhz,
                    report.timing.critical_path()
                )));
            }
            area = Area { flip_flops: area.flip_flops, ..report.area };
            routed = Some(report);
        }
        Ok(Built { area, routed, warnings: workspace.keep(&bitstream_names())? })
    }

    /// The step that loads `bitstream` into the board.
    pub fn loader(&self, bitstream: &Path) -> Step {
        let args: Vec<&str> = self.board.loader.iter().map(String::as_str).collect();
        let activity = match self.board.storage() {
            Some(Storage::Flash) => "Writing the board's flash",
            Some(Storage::Ram) => "Loading the FPGA's RAM",
            None => "Loading the board",
        };
        let step = Step::new(activity, "openFPGALoader", &args).with(&[&bitstream.to_string_lossy()]);
        // It exits with 0 when an iCE40's flash refuses the data, or its CDONE pin stays low.
        Step { alarms: &["FAIL", "Fail", "Error"], ..step }
    }

    /// Loads the finished bitstream into the board.
    pub fn flash(&self) -> Result<Vec<String>> {
        let workspace = Workspace::new(Some(self.folder), RECORD)?;
        workspace.run(&self.loader(&Path::new("..").join(self.bitstream_name())))?;
        workspace.keep_beside()
    }

    fn bitstream_name(&self) -> String {
        let extension = match self.board.device {
            Device::Ice40 { .. } => "bin",
            Device::Gowin { .. } => "fs",
            _ => "bit",
        };
        format!("{TOP}.{extension}")
    }

    fn sources(&self) -> Result<Workspace> {
        let workspace = Workspace::new(Some(self.folder), RECORD)?;
        workspace.write(&format!("{TOP}.v"), self.verilog)?;
        for (extension, text) in constraints::files(self.board) {
            workspace.write(&format!("{TOP}.{extension}"), text)?;
        }
        if let Some((name, text)) = self.board.device.techmap() {
            workspace.write(name, text)?;
        }
        let commands = match &self.board.device {
            Device::Xc7 { part } => {
                workspace.write("vivado.tcl", vendor::vivado_tcl(TOP, part))?;
                "vivado -mode batch -source vivado.tcl\n".into()
            }
            Device::Xc3se { part } => vendor::ise_commands(TOP, part),
            _ => open_tool_commands(&self.steps()),
        };
        let preamble = format!("# Makes {} from the sources beside this script.", self.bitstream_name());
        workspace.write(
            SCRIPT,
            format!("#!/bin/sh\n{preamble}\nset -eu\ncd \"$(dirname \"$0\")\"\n\n{commands}"),
        )?;
        make_executable(&workspace.path(SCRIPT))?;
        Ok(workspace)
    }

    fn steps(&self) -> Vec<Step> {
        let device = &self.board.device;
        let file = |extension: &str| format!("{TOP}.{extension}");
        let goal = if self.mhz <= SLOW_MHZ { MAP_FOR_AREA } else { "" };
        let synthesis = |last: &str| {
            yosys::step(
                "Synthesising",
                TOP,
                &format!("{goal}{} -top {TOP}; {WRITE_STATISTICS}; {last}", device.synthesis()),
            )
        };
        let Some(router) = device.router() else {
            return vec![synthesis("check -assert")];
        };
        let router = router
            .with(&["--freq", &self.mhz.to_string(), "--seed", &self.seed.to_string()])
            .with(&["--json", &file("json"), "--report", nextpnr::REPORT]);
        let packer = |tool, args: &[&str]| Step::new("Packing the bitstream", tool, args);
        let bitstream = self.bitstream_name();
        let (router, packer) = match device {
            Device::Gowin { die, .. } => (
                router.with(&["--vopt", &format!("cst={}", file("cst")), "--write", "routed.json"]),
                packer("gowin_pack", &["-d", die, "-o", &bitstream, "routed.json"]),
            ),
            Device::Ecp5 { .. } => (
                router.with(&["--lpf", &file("lpf"), "--textcfg", &file("config")]),
                packer("ecppack", &["--compress", &file("config"), &bitstream]),
            ),
            _ => (
                router.with(&["--pcf", &file("pcf"), "--asc", &file("asc")]),
                packer("icepack", &[&file("asc"), &bitstream]),
            ),
        };
        vec![synthesis(&device.write_netlist(TOP)), router, packer]
    }
}

/// What the script of an earlier build, for any board, may have made.
fn bitstream_names() -> [String; 3] {
    ["bin", "bit", "fs"].map(|extension| format!("{TOP}.{extension}"))
}

/// `steps` for a shell, which looks for each tool as [`tools::find`] does.
fn open_tool_commands(steps: &[Step]) -> String {
    let installed = tools::PROGRAM_FOLDERS.map(|programs| format!("$tools/{programs}")).join(":");
    let commands: String = steps.iter().map(|step| format!("run {}\n", step.command_line())).collect();
    format!(
        r#"tools="${{RSFEC_TOOLS:-${{XDG_DATA_HOME:-$HOME/.local/share}}/rsfec/tools}}"
folders="{installed}:$PATH"

# Runs a tool, native or as its YoWASP build.
run() (
    name=$1
    shift
    IFS=:
    for folder in $folders; do
        for program in "$folder/$name" "$folder/yowasp-$name"; do
            if [ -x "$program" ]; then exec "$program" "$@"; fi
        done
    done
    echo "$name was not found" >&2
    exit 127
)

{commands}"#
    )
}

fn make_executable(path: &Path) -> Result<()> {
    #[cfg(unix)]
    std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))
        .map_err(|cause| Error::io("write", path, cause))?;
    Ok(())
}
