//! What a user asks for and gets: options, cores, blocks for RustHDL designs, the simulator and the exported files.

pub mod block;
pub mod cores;
pub mod export;
pub mod library;
pub mod sim;
