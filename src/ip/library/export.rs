//! A core as text.

use crate::code::Code;
use crate::error::{ErrorKind, Result};
use crate::ip::cores::{Kind, Options, Plan};
use crate::ip::export::{check_core_name, core_verilog, manifest};

/// The two files that `rsfec gen` writes for a core.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// `NAME.v`: self-contained Verilog-2005.
    pub verilog: String,
    /// `NAME.json`: the core's code, options, latency and ports.
    pub manifest: String,
}

impl Export {
    /// Generates a core whose top module is called `name`.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidOptions`] or [`ErrorKind::InvalidName`].
    pub fn new(kind: Kind, code: &Code, options: &Options, name: &str) -> Result<Self> {
        let plan = Plan::new(kind, code, options)?;
        check_core_name(&plan, name).map_err(|error| error.of_kind(ErrorKind::InvalidName))?;
        Ok(Self { verilog: core_verilog(&plan, name), manifest: format!("{:#}\n", manifest(&plan, name)) })
    }
}
