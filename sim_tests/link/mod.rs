mod blocks;
mod command;
mod dvb;
mod hardware;
mod line;
mod marked;
mod verilog;
