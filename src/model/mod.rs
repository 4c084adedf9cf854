//! Reed-Solomon in plain software. It knows nothing of the hardware, and is the tests' reference.

mod codec;
#[cfg(feature = "cli")]
pub mod detect;
mod divider;
mod errata;
mod frames;
pub mod link;
#[cfg(feature = "cli")]
pub mod rates;

pub use codec::Codec;
pub use frames::{FrameCodec, Reversal};
