//! A core as Verilog, manifest and wrappers.

mod attributes;
mod core_file;
mod manifest;
#[cfg(feature = "cli")]
mod template;
#[cfg(feature = "cli")]
pub mod testbench;
#[cfg(feature = "cli")]
pub mod wrappers;

#[cfg(feature = "cli")]
pub use attributes::bus_warning;
pub use core_file::{check_core_name, core_verilog};
pub use manifest::manifest;
