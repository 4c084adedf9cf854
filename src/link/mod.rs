//! Whole files through an encoder or a decoder, a frame at a time.

mod engine;
mod hardware;
mod tally;
mod transfer;

pub use engine::{accept_padded, Engine};
pub use hardware::Hardware;
pub use tally::Tally;
pub use transfer::{Link, Transfer};
