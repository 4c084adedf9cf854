//! Turns a tree of RustHDL blocks into Verilog-2005.
//!
//! RustHDL's own writer gives a module per instance, `$` in names and one `always @(*)` per block. This
//! one starts from the same syntax trees. It runs each update symbolically (`syntax`), which gives one
//! expression (`expr`) per signal (`elaborate`), tidies those (`netlist`) and prints them as assignments (`print`).

mod elaborate;
mod expr;
mod floorplan;
mod flops;
mod library;
mod memory;
mod names;
mod netlist;
mod print;
mod products;
mod syntax;
mod target;

pub use library::{anchored_verilog, verilog};
pub use names::{check_module_name, identifier};
pub use target::{Family, Floorplan};
