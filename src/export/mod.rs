//! A core as Verilog, manifest and wrappers.

mod verilog;

pub use verilog::{check_module_name, verilog};
