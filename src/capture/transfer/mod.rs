//! Whole files through an encoder or a decoder, a frame at a time.

mod engine;
mod hardware;
mod line;
mod line_ends;
mod log;
mod pump;
mod slip;
mod tally;

pub use engine::{accept_padded, Engine};
pub use hardware::Hardware;
pub use line::{LineTally, LineTransfer};
pub use line_ends::{Receiving, Sending};
pub use log::WordLog;
pub use pump::{Transfer, WordLayout};
pub use tally::Tally;
