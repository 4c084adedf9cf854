//! Whole files through an encoder or a decoder, a frame at a time.

mod engine;
mod ethernet;
mod hardware;
mod line;
mod line_ends;
mod log;
mod pump;
mod read_back;
mod run_in;
mod tally;

pub use engine::{accept_padded, Engine};
pub use ethernet::SublayerTransfer;
pub use hardware::Hardware;
pub use line::{LineTally, LineTransfer};
pub use line_ends::{Receiving, Sending};
pub use log::WordLog;
pub use pump::{Transfer, WordLayout, Written};
pub use read_back::ReadBack;
pub use run_in::RunIn;
pub use tally::Tally;
