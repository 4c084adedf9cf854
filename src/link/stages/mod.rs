//! The blocks from which protocols chain their transmitters and receivers.

mod gearbox;
mod interleaver;
pub mod judge;
mod queue;
mod receiver;
mod records;
mod regroup;
mod scrambler;
mod selector;
mod slicer;
pub mod sync;

pub use gearbox::Gearbox;
pub use interleaver::{ConvolutionalInterleaver, InterleaverStage};
pub use receiver::{BackPorts, DecoderStage, FrontPorts, QueuedReceiver, ReceiverPorts};
pub use records::{line_beat, Decoded, Evidence, LineBeat, Marks, Slice, Symbols};
pub use regroup::regroup;
pub use scrambler::{AdditiveScrambler, FrameScrambler};
pub use selector::Selector;
pub use slicer::{Slicer, Slicing};
