//! The parts that all hardware here is made of, and the only place that knows RustHDL's quirks.
//!
//! A block is an ordinary `#[derive(LogicBlock)]` struct with an `#[hdl_gen]` update. Its sizes are
//! chosen at run time, so it takes its signals from this module: `use crate::hdl::prelude::*`.
//!
//! | to get | write | and build it with |
//! |---|---|---|
//! | a clock | `ClockIn` | `clock_in()` |
//! | one bit | `Flag<In>`, `FlagReg`, `Delay<bool>` | `flag().wire()`, `.register()`, `.delay(cycles)` |
//! | up to 32 bits | `Wire<In>`, `Reg`, `Delay<Word>` | `word(bits).wire()` and so on |
//! | lanes in one vector | `Bus<In>`, `Regs`, `Delay<Lanes>` | `lanes(count, bits).wire()` and so on |
//! | a parameter | `Const<bool>`, `Const<Word>`, `Const<Lanes>` | `value.into()` |
//!
//! Rules for an update:
//! - A bus is read and assigned whole, or a lane at a time. Lanes past its end read as zero, and
//!   `<<` and `>>` move a whole bus by lanes. A lane is not masked: assign it only values that fit.
//! - `x * flag` is `x` or zero. A `Word` is cut to its wire's width when it is read.
//! - An index may hold loop variables, literals, `self.bus.len()` and `self.constant.index()`.
//! - An index left of `=` is worked out even in a branch that is never taken: it must not go below zero, or
//!   past the last child. Only in such a branch may it lie past the end of a bus.
//! - Assign a signal on every path before reading it. `dff_setup!` makes a register hold its value.
//! - A signal of no bits, and a branch that a constant rules out, leave nothing in the Verilog.
//! - A child in a [`Sub`] or a [`Slot`] becomes a module, and is simulated only while it is busy. Any
//!   other child is written out inside its parent. A child named `io` is the block's own ports.
//! - Registers have no power-up value in the Verilog. Reset the ones that matter.
//!
//! A value crosses any number of levels downwards in one pass of the simulator, and each [`Sub`] settles before
//! its parent goes on. That is safe because the clock crosses them too: every register samples in the first
//! pass after an edge. [`tick`] is a shortcut for that pass.

mod adder_tree;
mod constant;
mod counter;
mod delay;
mod fifo;
mod gf;
mod hold;
mod lanes;
mod matrix;
mod memory;
mod packed;
mod register;
pub mod sharing;
mod skid;
mod spares;
mod sub;
mod subfield_inverse;
mod tally;
mod value;
mod wire;

pub use adder_tree::AdderTree;
pub use constant::Const;
pub use counter::Counter;
pub use delay::Delay;
pub use fifo::Fifo;
pub use gf::{Inverse, Multiplier, Scaler};
pub use hold::{Echo, Hold};
pub use lanes::Lanes;
pub use matrix::Matrix;
pub use memory::{Ram, Rom};
pub use register::{tick, FlagReg, Reg, Register, Regs, REGISTER_VERILOG};
pub use skid::Skid;
pub(crate) use sub::{impl_ports, impl_stage};
pub use sub::{optional, Slot, Stage, Sub, MAPPED_APART, MOST_PASSES};
pub use subfield_inverse::SubfieldInverse;
pub use tally::Tally;
pub use value::{Value, Word};
pub use wire::{bits_for, clock_in, fields, flag, index_bits, lanes, local_clock, word};
pub use wire::{Bus, ClockIn, Flag, LocalClock, Net, Shape, Wire};

/// Everything that a block's file needs.
pub mod prelude {
    pub use rust_hdl::prelude::{
        ast, block, clock, dff_setup, hdl_gen, logic, probe, Block, In, Local, Logic, LogicBlock, Out,
    };

    pub use super::*;
}
