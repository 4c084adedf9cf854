mod channel;
mod command;
mod hardware;
mod model;
mod verilog;
