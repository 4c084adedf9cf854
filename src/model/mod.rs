//! Reed-Solomon in plain software. It knows nothing of the hardware, and is the tests' reference.

mod codec;
#[cfg(feature = "cli")]
pub mod detect;
mod divider;
mod errata;
mod frames;
#[cfg(feature = "cli")]
pub mod link;
pub mod rates;

pub use codec::Codec;
pub use frames::{FrameCodec, Reversal};
