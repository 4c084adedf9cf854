mod channel;
mod command;
mod detect;
mod hardware;
mod model;
mod verilog;
