//! Link layers: what lies between a code's frames and the bits of a modem.
//!
//! Each [`Protocol`] has a folder, with its format, its model and its hardware. That hardware is a chain of
//! [`stages`] around an encoder or a decoder. A bus of bits has the first in time in lane 0.

pub mod ax100;
mod bits;
pub mod dvb;
pub mod ethernet;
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
pub use marker::{Marker, Placement};
pub use model::{Ending, ModelReceiver, ModelTransmitter};
pub use protocol::{LineFormat, Link, Overrides, Protocol, Standard};
pub use scrambler::Scrambler;

use crate::error::{Error, Result};

/// The values of `--link`.
pub const STANDARDS: [Standard; 4] = [marked::CCSDS, dvb::STANDARD, ax100::STANDARD, marked::OTU];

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

    /// The frames of ITU-T G.709, in which a message is a row. Its code is `g709`, with an `interleave` of 16.
    pub fn otu() -> Self {
        Self::new(Arc::new(marked::Marked::OTU))
    }

    /// A link of your own. The arguments are written as for `--marker` and `--scrambler`.
    pub fn custom(marker: &str, scrambler: &str) -> Result<Self> {
        Ok(Self::marked(marker.parse()?, Scrambler::parse(scrambler)?))
    }

    /// The same link with its marker as the start of the message, as `--marker-inside` gives.
    pub fn with_marker_inside(self) -> Result<Self> {
        self.placed(Placement { inside: true, ..self.protocol.placement() })
    }

    /// The same link with one marker for so many `frames`, as `--marker-every` gives.
    pub fn with_marker_every(self, frames: usize) -> Result<Self> {
        if !(1..=Placement::MOST_FRAMES).contains(&frames) {
            return Err(Error::new(format!(
                "--marker-every {frames} is out of range; use 1 to {}",
                Placement::MOST_FRAMES
            )));
        }
        self.placed(Placement { every: frames, ..self.protocol.placement() })
    }

    fn placed(&self, placement: Placement) -> Result<Self> {
        let (marker, scrambler) = self.protocol.marking().ok_or_else(|| {
            let name = self.protocol.name();
            Error::new(format!(
                "--link {name} places its own markers; leave out --marker-inside and --marker-every"
            ))
        })?;
        Ok(Self { protocol: Arc::new(marked::Marked { marker, scrambler, placement }), ..self.clone() })
    }

    pub(crate) fn marked(marker: Marker, scrambler: Option<Scrambler>) -> Self {
        Self::new(Arc::new(marked::Marked { marker, scrambler, placement: Placement::BEFORE_EACH }))
    }
}
