//! Reed-Solomon in hardware.

pub mod beats;
pub mod decoder;
pub mod encoder;
pub mod framing;
pub mod gf;
pub mod prelude;
