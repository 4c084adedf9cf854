//! How a frame lies behind its marker.

use crate::code::Symbol;
use crate::link::marker::Marker;
use crate::link::protocol::LineFormat;
use crate::link::scrambler::Scrambler;
use crate::link::stages::sync::MarkerSpacing;

/// The marker, and then a frame that is XORed with the scrambler's sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marked {
    pub marker: Marker,
    pub scrambler: Option<Scrambler>,
}

impl Marked {
    pub const CCSDS: Self = Self { marker: Marker::CCSDS, scrambler: Some(Scrambler::CCSDS) };

    /// What is XORed onto each symbol of a frame.
    pub fn sequence(&self, format: &LineFormat) -> Vec<Symbol> {
        Scrambler::sequence(self.scrambler, format.frame_length(), format.code.m())
    }

    pub fn spacing(format: &LineFormat) -> MarkerSpacing {
        MarkerSpacing::new(format.period(), format.code.t() * format.depth * format.code.m())
    }
}
