//! Whole files through an encoder or a decoder, a frame at a time.

mod engine;
mod hardware;
mod pump;
mod tally;

pub use engine::{accept_padded, Engine};
pub use hardware::Hardware;
pub use pump::{Link, Transfer};
pub use tally::Tally;
