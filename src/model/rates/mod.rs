//! Error rates after decoding, on a channel that flips each bit independently.

mod simulation;
pub mod theory;

pub use simulation::{simulate, Estimate, Measurement};
