//! The RS-FEC sublayer of 25G Ethernet, IEEE 802.3 clause 108. `docs/ethernet.md` says how far each rule is verified.
//!
//! It carries no frames of its own, but a PCS's endless stream of 66-bit blocks, at the same rate:
//!
//! ```text
//! blocks -> descrambler -> idle deleter -> ring -> scrambler -> transcoder -> gearbox -> encoder -> ring -> gearbox -> line
//! line -> word aligner -> gearbox -> decoder -> gearbox -> detranscoder -> descrambler -> idle inserter -> scrambler -> blocks
//! ```
//!
//! Transcoding four blocks to 257 bits makes room for the parity, and deleting idles for the markers. Here a bus has the
//! first bit in time lowest.

mod aligner;
mod columns;
mod cutter;
mod deleter;
mod detranscoder;
mod format;
mod gearbox;
mod inserter;
pub mod model;
mod outlet;
mod receiver;
mod records;
mod scrambler;
mod sifter;
mod spare;
mod transcoder;
mod transmitter;
mod words;

pub use detranscoder::Detranscoder;
pub use format::*;
pub use gearbox::{Gears, WindowGearbox};
pub use receiver::EthernetReceiver;
pub use records::{Block66, SublayerPorts};
pub use scrambler::SelfSynchronisingScrambler;
pub use transcoder::Transcoder;
pub use transmitter::EthernetTransmitter;
