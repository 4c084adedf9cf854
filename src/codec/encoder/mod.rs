//! Systematic encoding: a word is its message m(x), and then the remainder of m(x)·x^r divided by the generator.

mod choice;
mod interpolation;
mod lfsr;
mod ports;
mod sequencer;
mod tail;
mod wide;

pub use lfsr::Lfsr;
pub use ports::ParityPorts;
pub use sequencer::Sequencer;
pub use wide::WideParity;
