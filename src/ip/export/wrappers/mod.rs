//! Files that fit a core into other tools. Each function gives a file's name and its text.

mod amaranth;
mod fusesoc;
mod litex;
mod streams;
mod vhdl;
mod xdc;

pub use amaranth::amaranth;
pub use fusesoc::fusesoc;
pub use litex::litex;
pub use vhdl::vhdl;
pub use xdc::xdc;
