mod cocotb;
mod testbench;
mod wrappers;
