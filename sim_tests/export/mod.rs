mod cocotb;
mod families;
mod libfec;
mod netlist;
mod testbench;
mod verilog;
mod wrappers;
