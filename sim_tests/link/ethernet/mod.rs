//! The RS-FEC sublayer of 25G Ethernet.

mod command;
mod cores;
mod stages;
mod traffic;
mod verilog;
