mod cocotb;
mod libfec;
mod testbench;
mod verilog;
mod wrappers;
