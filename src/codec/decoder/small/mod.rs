//! The small decoder: one multiplier, a RAM and a program. `program.rs` is the place to start.
//!
//! ```text
//! inlet -- received symbols --+--> datapath -> judge --> outlet --> corrected beats
//!                             |       ^          errors    ^
//!                             |   sequencer                |
//!                             +----------------------------+
//! ```

mod assembler;
mod datapath;
mod dictionary;
mod inlet;
mod instruction;
mod judge;
mod outlet;
mod processor;
mod program;
mod records;
mod sequencer;

pub use assembler::Program;
pub use inlet::Inlet;
pub use outlet::Outlet;
pub use processor::Processor;
pub use program::program;
pub use records::{Arrival, Moves, Place};
