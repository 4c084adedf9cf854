//! FPGA families and parts, and what to tell the tools about each.

use serde::{Deserialize, Serialize};

use super::step::Step;
use crate::ip::cores;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Family {
    Ice40,
    Ecp5,
    Gowin,
    Xc7,
    Xc3se,
}

/// One FPGA, in the words of the tool that places and routes for it.
#[derive(Clone, Debug, PartialEq)]
pub enum Device {
    Ice40 { part: String, package: String },
    Ecp5 { part: String, package: String, speed: u8 },
    Gowin { part: String, die: String },
    Xc7 { part: String },
    Xc3se { part: String },
}

impl Family {
    /// How Verilog is spelt for it.
    pub fn spelling(self) -> cores::Family {
        match self {
            Self::Ice40 => cores::Family::Ice40,
            Self::Ecp5 => cores::Family::Ecp5,
            Self::Gowin => cores::Family::Gowin,
            Self::Xc7 => cores::Family::Xilinx,
            // That family is for Vivado and LUT6s, and this part has ISE and LUT4s.
            Self::Xc3se => cores::Family::Generic,
        }
    }
}

impl Device {
    pub fn family(&self) -> Family {
        match self {
            Self::Ice40 { .. } => Family::Ice40,
            Self::Ecp5 { .. } => Family::Ecp5,
            Self::Gowin { .. } => Family::Gowin,
            Self::Xc7 { .. } => Family::Xc7,
            Self::Xc3se { .. } => Family::Xc3se,
        }
    }

    /// The highest clock rate of its block RAM, where nextpnr does not check it.
    ///
    /// The ECP5's follow from the least pulse widths of `DP16KD` in prjtrellis's timing data.
    pub fn block_ram_mhz(&self) -> Option<f64> {
        match self {
            Self::Ecp5 { speed: 6, .. } => Some(212.0),
            Self::Ecp5 { speed: 7, .. } => Some(254.0),
            // The parts with 5G transceivers run at a higher voltage, and have timing data of their own.
            Self::Ecp5 { part, .. } if !part.starts_with("um5g") => Some(271.0),
            _ => None,
        }
    }

    /// The yosys command that synthesises for this device, without its `-top`.
    ///
    /// Wide LUTs are built of several LUT4s and multiplexers, which is wasteful for XOR trees.
    pub fn synthesis(&self) -> &'static str {
        match self {
            Self::Ice40 { .. } => "synth_ice40",
            Self::Ecp5 { .. } => "synth_ecp5 -nowidelut",
            Self::Gowin { die, .. } if die.starts_with("GW2A") => {
                "synth_gowin -family gw2a -nowidelut -noiopads"
            }
            Self::Gowin { .. } => "synth_gowin -nowidelut -noiopads",
            Self::Xc7 { .. } => "synth_xilinx -family xc7 -flatten",
            Self::Xc3se { .. } => "synth_xilinx -family xc3se -flatten",
        }
    }

    /// The file that [`write_netlist`](Self::write_netlist) reads, if any, as name and text.
    pub fn techmap(&self) -> Option<(&'static str, &'static str)> {
        (self.family() == Family::Gowin).then_some(("gowin_luts.v", include_str!("gowin_luts.v")))
    }

    /// The yosys commands that hand a synthesised design to nextpnr as `NAME.json`.
    pub fn write_netlist(&self, name: &str) -> String {
        let Some((techmap, _)) = self.techmap() else { return format!("write_json {name}.json") };
        // Left to itself, `synth_gowin` also puts pads on the modules that are kept apart.
        let pads = format!("iopadmap -bits -inpad IBUF O:I -outpad OBUF I:O {name}");
        format!("techmap -map {techmap}; {pads}; write_json {name}.json")
    }

    /// nextpnr with the arguments that name this device, unless only the vendor's tool can route it.
    pub fn router(&self) -> Option<Step> {
        let step = |tool, args: &[&str]| Some(Step::new("Placing and routing", tool, args));
        match self {
            Self::Ice40 { part, package } => {
                step("nextpnr-ice40", &[&format!("--{part}"), "--package", package])
            }
            Self::Ecp5 { part, package, speed } => step(
                "nextpnr-ecp5",
                &[&format!("--{part}"), "--speed", &speed.to_string(), "--package", package],
            ),
            Self::Gowin { part, die } => {
                step("nextpnr-himbaechel-gowin", &["--device", part, "--vopt", &format!("family={die}")])
            }
            Self::Xc7 { .. } | Self::Xc3se { .. } => None,
        }
    }
}

impl std::fmt::Display for Device {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Ice40 { part, package } => write!(f, "iCE40 {part} {package}"),
            Self::Ecp5 { part, package, speed } => write!(f, "ECP5 {part} {package}, speed {speed}"),
            Self::Gowin { part, .. } => write!(f, "Gowin {part}"),
            Self::Xc7 { part } | Self::Xc3se { part } => write!(f, "Xilinx {part}"),
        }
    }
}
