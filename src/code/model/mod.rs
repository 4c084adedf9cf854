//! Reed-Solomon in plain software. It knows nothing of the hardware, and is the tests' reference.

mod codec;
mod divider;
mod errata;
mod frames;

pub use codec::Codec;
pub use errata::berlekamp_massey;
pub use frames::{add_to, deinterleave, FrameCodec, Reversal, Zeros};
