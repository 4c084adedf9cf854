//! The blocks of a link layer, which `cores/` connects around an encoder or a decoder.
//!
//! ```text
//! marker:  line -> synchroniser -> slicer -> queue -> decoder -> ledger -> messages
//!          messages -> encoder -> scrambler -> gearbox -> line
//! DVB:     line -> search -> lock -> deinterleaver -> queue -> decoder -> descrambler -> packets
//!          packets -> scrambler -> encoder -> interleaver -> gearbox -> line
//! ```
//!
//! A bus of bits has the first in time in lane 0. `model/link` does the same in software.

pub mod dvb;
pub mod format;
mod front;
mod gearbox;
mod interleaver;
mod ledger;
pub mod model;
mod queue;
mod records;
mod regroup;
mod scrambler;
mod selector;
mod slicer;
mod successor;
pub mod sync;

pub use front::{FrontPorts, MarkedFront};
pub use gearbox::Gearbox;
pub use interleaver::ConvolutionalInterleaver;
pub use ledger::Ledger;
pub use queue::FrameQueue;
pub use records::{LineBeat, Slice, Trust};
pub use regroup::regroup;
pub use scrambler::AdditiveScrambler;
