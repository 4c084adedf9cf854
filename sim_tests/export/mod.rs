mod cocotb;
mod families;
mod libfec;
mod netlist;
mod slow;
mod testbench;
mod verilog;
mod wrappers;
