//! The devices that Verilog can be written for.

/// Whose tools the Verilog is spelt for. A testbench sees no difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[strum(serialize_all = "lowercase")]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Floorplan {
    /// LFE5U-25F
    #[cfg_attr(feature = "cli", value(name = "25k"))]
    #[serde(rename = "25k")]
    #[strum(to_string = "25k")]
    Lfe25,
    /// LFE5U-45F
    #[cfg_attr(feature = "cli", value(name = "45k"))]
    #[serde(rename = "45k")]
    #[strum(to_string = "45k")]
    Lfe45,
    /// LFE5U-85F
    #[cfg_attr(feature = "cli", value(name = "85k"))]
    #[serde(rename = "85k")]
    #[strum(to_string = "85k")]
    Lfe85,
}
