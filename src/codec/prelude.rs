//! Everything that the file of a block in `codec/` needs: the signals, the beats, and the field's arithmetic.

pub use super::beats::*;
pub use super::gf::*;
pub use crate::hdl::prelude::*;
