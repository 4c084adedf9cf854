//! The sublayer in software, and as much of a PCS as it takes to try it.

mod block;
mod column;
mod deleter;
pub mod pcs;
mod receiver;
mod transcoding;
mod transmitter;

pub use block::{Block, PayloadScrambler};
pub use receiver::{Received, SublayerReceiver};
pub use transcoding::{detranscode, transcode};
pub use transmitter::SublayerTransmitter;
