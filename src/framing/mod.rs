//! Around the engines of a decoder or checker: where frames end, where they wait, and what is said of them.

mod backlog;
mod buffer;
pub mod counters;
mod framer;
mod meter;
mod playback;
pub mod status;
mod verdicts;

pub use backlog::{Backlog, Frame};
pub use buffer::{BufferRead, FrameBuffer};
pub use framer::{FrameBeat, Framer};
pub use meter::Meter;
pub use playback::Playback;
pub use verdicts::{Gather, VerdictRead, VerdictStore};
