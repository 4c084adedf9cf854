//! Link layers: what lies between a code's frames and the bits of a modem.
//!
//! Each [`Protocol`] has a folder, with its format, its model and its hardware. That hardware is a chain of
//! [`stages`] around an encoder or a decoder. A bus of bits has the first in time in lane 0.

pub mod ax100;
mod bits;
pub mod dvb;
mod frame;
pub mod inner;
mod line;
pub mod marked;
mod marker;
mod model;
mod nrzm;
mod protocol;
mod scrambler;
mod slips;
pub mod stages;

use std::sync::Arc;

pub use bits::LineBits;
pub use frame::{LinkFrame, LinkState, Source};
pub use line::Line;
pub use marker::Marker;
pub use model::{Ending, ModelReceiver, ModelTransmitter};
pub use protocol::{LineFormat, Link, Overrides, Protocol, Standard};
pub use scrambler::Scrambler;

use crate::error::Result;

/// The values of `--link`.
pub const STANDARDS: [Standard; 3] = [marked::CCSDS, dvb::STANDARD, ax100::STANDARD];

impl Link {
    /// CCSDS 131.0-B: the marker `1acffc1d`, and the randomiser of 255 bits.
    pub fn ccsds() -> Self {
        Self::marked(Marker::CCSDS, Some(Scrambler::CCSDS))
    }

    /// The outer layer of DVB-S, DVB-C and DVB-T.
    pub fn dvb() -> Self {
        Self::new(Arc::new(dvb::Dvb))
    }

    /// The frames of GomSpace's AX100, of any length. Its code is `ccsds`, without the dual basis.
    pub fn ax100() -> Self {
        Self::new(Arc::new(ax100::Ax100))
    }

    /// A link of your own. The arguments are written as for `--marker` and `--scrambler`.
    pub fn custom(marker: &str, scrambler: &str) -> Result<Self> {
        Ok(Self::marked(marker.parse()?, Scrambler::parse(scrambler)?))
    }

    pub(crate) fn marked(marker: Marker, scrambler: Option<Scrambler>) -> Self {
        Self::new(Arc::new(marked::Marked { marker, scrambler }))
    }
}
