//! The parts that all hardware here is made of.
//!
//! A block is an ordinary `#[derive(LogicBlock)]` struct with an `#[hdl_gen]` update. Its sizes are chosen at
//! run time, so it takes its signals from this module: `use crate::hdl::prelude::*`.
//!
//! | to get | write | and build it with |
//! |---|---|---|
//! | one bit | `Flag<In>`, `FlagReg`, `Delay<Flag>` | `flag().wire()`, `.register()`, `.delay(cycles)` |
//! | up to 32 bits | `Wire<In>`, `Reg`, `Delay<Wire>` | `number(bits).wire()` and so on |
//! | lanes in one vector | `Bus<In>`, `Regs`, `Delay<Bus>` | `lanes(count, bits).wire()` and so on |
//! | an element of GF(2^m) | `Element<In>`, `Factor<In>` | `element(field).wire()`, `factor(field).wire()` |
//! | a [`record!`] | `Beat<In>`, `Register<Beat>`, `Delay<Beat>` | `Beat { .. }.wire()` and so on |
//! | a payload with a handshake | `Stream<Beat, In>` | `Beat { .. }.stream()` |
//! | a parameter | `Const<bool>`, `Const<Number>`, `Const<Lanes>` | `value.into()` |
//!
//! **What has only one shape has a default:** a flag, a record of flags, and a register or a one-cycle delay of those,
//! of a [`Strobe`] or of a [`ResetTo`]. A constructor names the other fields, and ends with `..Self::default()`.
//! Building the block fails if it leaves out one that needs a width or a value.
//!
//! **Clock, reset and stalls are not wired by hand.** A core has one [`Domain`]. Its reset reaches the registers
//! whose shape has a reset value, such as a [`strobe`], and its `advance` paces all that is [`Stalling`].
//!
//! **A shape can say when its signal comes:** `.at(cycle)`. A delay adds to that, and `.delay_to(cycle)` waits
//! for another path. A block takes the shapes of its inputs, so its latency is read off its outputs.
//!
//! Rules for an update:
//! - `Beat::join(&self.from, &mut self.to)` assigns a whole record. Building the block fails if the two come in
//!   different cycles, or if nothing drives one of its signals.
//! - `Stream::join(&mut self.from, &mut self.to)` joins a stream both ways.
//! - A [`Register`] keeps its value unless it is assigned. Assign any other signal on every path before reading it.
//! - A bus is read and assigned whole, or a lane at a time. Lanes past its end read as zero, and
//!   `<<` and `>>` move a whole bus by lanes. A lane is not masked: assign it only values that fit.
//! - `x * flag` is `x` or zero. A `Number` is cut to its wire's width when it is read.
//! - `x * y` is their product in the field, if one of them is an [`Element`] or `x` is a [`Factor`].
//! - An index may hold loop variables, literals, `self.bus.len()` and `self.constant.index()`.
//! - A loop variable must not have the name of one of the block's signals.
//! - An index left of `=` is worked out even in a branch that is never taken: it must not go below zero, or
//!   past the last child. Only in such a branch may it lie past the end of a bus.
//! - A signal of no bits, and a branch that a constant rules out, leave nothing in the Verilog.
//! - Alternatives share their ports, and a [`Slot`] holds the one that is built. `only_if` leaves out a single child.
//! - A child in a [`Sub`] or a [`Slot`] becomes a module, under the first paragraph of its doc comment. Any other
//!   child is written out inside its parent. A child named `io` is the block's own ports.

mod adder_tree;
mod compactor;
mod constant;
mod counter;
mod delay;
mod domain;
mod field;
mod fifo;
mod hold;
pub mod kernel;
mod lanes;
mod lookback;
mod memory;
mod ones_counter;
mod ping_pong;
mod pipe;
mod pointers;
mod record;
mod register;
mod ring;
mod scatter;
mod series;
mod shifter;
mod signal;
mod skid;
mod stream;
mod successor;
mod tally;
mod value;
pub mod verilog;

pub use adder_tree::AdderTree;
pub use compactor::{Compactor, CompactorPorts, Merge};
pub use constant::Const;
pub use counter::Counter;
pub use delay::{Delay, Delayable};
pub use domain::{Domain, Stalling};
pub use field::{element, factor, Element, Factor};
pub use fifo::Fifo;
pub use hold::{History, Hold};
pub use kernel::edge::{clock_cycle, reset, settle, tick};
pub(crate) use kernel::sub::{impl_ports, impl_stage};
pub use kernel::sub::{Slot, Stage, Sub};
pub use lanes::Lanes;
pub use lookback::Lookback;
pub use memory::{Ram, Rom};
pub use ones_counter::OnesCounter;
pub use ping_pong::PingPong;
pub use pipe::{Pipe, Through};
pub use pointers::Pointers;
pub use record::{Layout, Packed, Shaped, Unpacked, Wires};
pub use register::{FlagReg, Reg, Register, Registrable, Regs, ResetTo, Strobe};
pub use ring::Ring;
pub use scatter::Scatter;
pub use series::{StreamPorts, StreamStage};
pub use shifter::Shifter;
pub use signal::{bits_for, clock_in, fields, flag, index_bits, lanes, number, strobe};
pub use signal::{Bus, ClockIn, Flag, Form, Net, Shape, Shapes, Wire};
pub use skid::Skid;
pub use stream::{Stream, Streamable};
pub use successor::{PeriodCounter, Successor};
pub use tally::Tally;
pub use value::{Lane, Number, Value};

/// Everything that a block's file needs.
pub mod prelude {
    pub use documented::Documented;
    pub use rust_hdl::prelude::{ast, block, hdl_gen, probe, Block, In, Local, Logic, LogicBlock, Out};

    pub use super::kernel::logic;
    pub use super::record::expansion;
    pub use super::*;
    pub use crate::record;
}
