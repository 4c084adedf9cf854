//! How a frame lies behind its marker.

use crate::code::Symbol;
use crate::link::marker::{Marker, Placement};
use crate::link::protocol::LineFormat;
use crate::link::scrambler::Scrambler;
use crate::link::stages::sync::MarkerSpacing;

/// The marker, and then a group of frames that is XORed with the scrambler's sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Marked {
    pub marker: Marker,
    pub scrambler: Option<Scrambler>,
    pub placement: Placement,
}

impl Marked {
    pub const CCSDS: Self =
        Self { marker: Marker::CCSDS, scrambler: Some(Scrambler::CCSDS), placement: Placement::BEFORE_EACH };
    pub const OTU: Self = Self {
        marker: Marker::OTU,
        scrambler: Some(Scrambler::OTU),
        placement: Placement { inside: true, every: 4 },
    };

    /// What is XORed onto each symbol of a group. It spares a marker inside.
    pub fn sequence(&self, format: &LineFormat) -> Vec<Symbol> {
        let (spared, length) = (format.inside_marker().len(), format.group() * format.frame_length());
        [vec![0; spared], Scrambler::sequence(self.scrambler, length - spared, format.code.m())].concat()
    }

    pub fn spacing(format: &LineFormat) -> MarkerSpacing {
        MarkerSpacing::new(format.period(), format.code.t() * format.depth * format.code.m())
    }
}
