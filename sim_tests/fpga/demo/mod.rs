mod comparator;
mod injector;
mod long_counter;
mod netlist;
mod pattern;
mod pll;
mod protocol;
pub mod rig;
mod system;
