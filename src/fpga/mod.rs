//! Running yosys and nextpnr: boards, constraints, bitstreams and measurements.

pub mod area;
pub mod asic;
pub mod bench;
pub mod board;
pub mod build;
pub mod constraints;
pub mod demo;
pub mod device;
pub mod measure;
pub mod measurement;
pub mod nextpnr;
pub mod part;
pub mod step;
pub mod toml_file;
pub mod tools;
mod vendor;
pub mod workspace;
pub mod yosys;
