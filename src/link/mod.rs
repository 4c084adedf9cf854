//! Whole files through an encoder or a decoder, a frame at a time.

mod engine;
mod tally;
mod transfer;

pub use engine::Engine;
pub use tally::Tally;
pub use transfer::{Link, Transfer};
