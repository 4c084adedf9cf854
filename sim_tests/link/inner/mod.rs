pub mod channel;
mod command;
mod detect;
pub mod hardware;
mod model;
mod verilog;
