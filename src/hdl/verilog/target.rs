//! The devices that Verilog can be written for.

use std::fmt;

/// Whose tools the Verilog is spelt for. A testbench sees no difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Family {
    /// Plain Verilog, with no primitives
    #[default]
    Generic,
    /// Lattice ECP5: block RAMs with their own output registers, for a faster clock in yosys
    Ecp5,
    /// Lattice iCE40
    Ice40,
    /// Gowin
    Gowin,
    /// AMD and Xilinx: Vivado's attributes and RAM templates
    Xilinx,
    /// Altera and Intel: Quartus's attributes and RAM templates
    Intel,
    /// No initial values, and each RAM in a module that a macro can replace
    Asic,
}

/// An ECP5 on which to anchor a core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Floorplan {
    /// LFE5U-25F
    #[cfg_attr(feature = "cli", value(name = "25k"))]
    #[serde(rename = "25k")]
    Lfe25,
    /// LFE5U-45F
    #[cfg_attr(feature = "cli", value(name = "45k"))]
    #[serde(rename = "45k")]
    Lfe45,
    /// LFE5U-85F
    #[cfg_attr(feature = "cli", value(name = "85k"))]
    #[serde(rename = "85k")]
    Lfe85,
}

impl fmt::Display for Floorplan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Lfe25 => "25k",
            Self::Lfe45 => "45k",
            Self::Lfe85 => "85k",
        })
    }
}
