//! A core as Verilog, manifest and wrappers.

mod attributes;
mod core_file;
mod manifest;
mod template;
pub mod testbench;
pub mod wrappers;

pub use attributes::bus_warning;
pub use core_file::{check_core_name, core_verilog};
pub use manifest::manifest;
