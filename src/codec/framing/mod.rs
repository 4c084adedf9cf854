//! Around the engines of a decoder or checker: where frames end, where they wait, and what is said of them.

mod backlog;
mod buffer;
pub mod counters;
mod framer;
mod gate;
mod meter;
mod padder;
mod parity_range;
mod playback;
mod ring;
mod slots;
pub mod status;
mod status_sum;
mod transposer;
mod trim;
mod verdicts;

pub use backlog::Backlog;
pub use buffer::{BufferPorts, BufferRead, BufferSpec, FrameBuffer};
pub use framer::{FrameBeat, Framer};
pub use gate::ErrorGate;
pub use meter::Meter;
pub use padder::{Mode, Padder};
pub use playback::Playback;
pub use ring::BeatRing;
pub use slots::SlotLayout;
pub use status_sum::StatusSum;
pub use transposer::Transposer;
pub use trim::{Descriptor, Trim};
pub use verdicts::{Gather, VerdictRead, VerdictStore};
