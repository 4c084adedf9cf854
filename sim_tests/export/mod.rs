mod cocotb;
mod libfec;
mod netlist;
mod testbench;
mod verilog;
mod wrappers;
