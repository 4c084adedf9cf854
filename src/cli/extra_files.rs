//! The flags that ask `gen` for more than the Verilog and its manifest.

use crate::error::Result;
use crate::ip::cores::Plan;
use crate::ip::export::{testbench, wrappers};

#[derive(clap::Args)]
#[command(next_help_heading = "More files")]
pub struct ExtraFiles {
    /// NAME_tb.v, a self-checking testbench, and its vectors
    #[arg(long)]
    testbench: bool,
    /// NAME.core, for FuseSoC
    #[arg(long)]
    fusesoc: bool,
    /// NAME_pkg.vhd, a VHDL component declaration
    #[arg(long)]
    vhdl: bool,
    /// NAME_amaranth.py, an Amaranth component
    #[arg(long)]
    amaranth: bool,
    /// NAME_litex.py, a LiteX module with streams and CSRs
    #[arg(long)]
    litex: bool,
    /// NAME_ooc.xdc, constraints for out-of-context synthesis in Vivado
    #[arg(long)]
    xdc: bool,
}

impl ExtraFiles {
    /// The name and text of each file that was asked for.
    pub fn render(&self, plan: &Plan, name: &str) -> Result<Vec<(String, String)>> {
        let mut files = if self.testbench { testbench::files(plan, name) } else { Vec::new() };
        files.extend(self.fusesoc.then(|| wrappers::fusesoc(plan, name, self.testbench, self.xdc)));
        files.extend(self.vhdl.then(|| wrappers::vhdl(plan, name)).transpose()?);
        files.extend(self.amaranth.then(|| wrappers::amaranth(plan, name)));
        files.extend(self.litex.then(|| wrappers::litex(plan, name)));
        files.extend(self.xdc.then(|| wrappers::xdc(name)));
        Ok(files)
    }
}
