//! Reed-Solomon in plain software. It knows nothing of the hardware, and is the tests' reference.

mod codec;
mod divider;
mod errata;

pub use codec::Codec;
