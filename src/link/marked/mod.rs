//! Links with a marker before each frame, as CCSDS has, or at the start of a group of frames, as OTU has.
//!
//! ```text
//! messages -> stamper -> encoder -> grouper -> scrambler -> gearbox -> line
//! line -> synchroniser -> slicer -> queue -> decoder -> judge -> messages
//! ```

mod format;
mod front;
mod gaps;
mod grouper;
mod model;
mod search;
mod stamper;

use std::sync::Arc;

pub use format::Marked;

use self::front::MarkedFront;
use self::grouper::FrameGrouper;
use self::model::{MarkedReception, MarkedTransmission};
use self::stamper::MarkerStamper;
use super::marker::{Marker, Placement};
use super::protocol::{LineFormat, Overrides, Protocol, Reception, Standard, Transmission};
use super::scrambler::Scrambler;
use super::slips::Signs;
use super::stages::judge::{FrameJudge, MessageHold};
use super::stages::sync::MarkerSpacing;
use super::stages::{
    DecoderStage, Evidence, FrameScrambler, Gearbox, QueuedReceiver, ReceiverPorts, Symbols,
};
use crate::code::model::FrameCodec;
use crate::error::{Error, Result};
use crate::hdl::{Slot, StreamStage};

pub const CCSDS: Standard = Standard {
    name: "ccsds",
    help: "--code ccsds --marker 1acffc1d --scrambler ccsds",
    code: "ccsds",
    dual_basis: None,
    interleave: None,
    protocol: |overrides| Marked::CCSDS.overridden(overrides),
};

pub const OTU: Standard = Standard {
    name: "otu",
    help: "The frames of G.709: --code g709 --interleave 16 --marker f6f6f6282828 --marker-inside --marker-every 4, and its scrambler",
    code: "g709",
    dual_basis: None,
    interleave: Some(16),
    protocol: |overrides| Marked::OTU.overridden(overrides),
};

impl Marked {
    fn overridden(self, Overrides { marker, scrambler }: Overrides) -> Result<Arc<dyn Protocol>> {
        Ok(Arc::new(Self {
            marker: marker.unwrap_or(self.marker),
            scrambler: scrambler.unwrap_or(self.scrambler),
            ..self
        }))
    }
}

impl Protocol for Marked {
    fn name(&self) -> &'static str {
        match *self {
            Self::CCSDS => CCSDS.name,
            Self::OTU => OTU.name,
            _ => "custom",
        }
    }

    fn flags(&self) -> Vec<(&'static str, String)> {
        let Placement { inside, every } = self.placement;
        let mut flags =
            vec![("marker", self.marker.to_string()), ("scrambler", Scrambler::name(self.scrambler))];
        flags.extend(inside.then(|| ("marker-inside", String::new())));
        flags.extend((every > 1).then(|| ("marker-every", every.to_string())));
        flags
    }

    fn placement(&self) -> Placement {
        self.placement
    }

    fn marking(&self) -> Option<(Marker, Option<Scrambler>)> {
        Some((self.marker, self.scrambler))
    }

    fn check(&self, format: &LineFormat) -> Result<()> {
        if self.scrambler.is_some_and(|scrambler| !scrambler.suits(format.code.m())) {
            return Err(Error::new(format!(
                "--scrambler {} works on bytes, and this code has symbols of {} bits; use a code of 8 bits, or TAPS:START",
                Scrambler::name(self.scrambler),
                format.code.m()
            )));
        }
        let (bits, m) = (self.marker.bits(), format.code.m());
        if self.placement.inside && (bits % m != 0 || bits / m >= format.message_length()) {
            return Err(Error::new(format!(
                "--marker-inside needs a marker of whole symbols that is shorter than a message, and this has {bits} bits \
                 in {} symbols of {m}; use another --marker",
                format.message_length()
            )));
        }
        let (period, widest) = (format.period(), MarkerSpacing::widest_beat(format.period()));
        if format.line_bits > widest {
            return Err(Error::new(format!(
                "a frame and its marker have {period} bits, and must last {} beats of the line; use --line-bits {widest}",
                MarkerSpacing::SHORTEST_PERIOD,
            )));
        }
        Ok(())
    }

    fn header_bits(&self) -> usize {
        if self.placement.inside {
            0
        } else {
            self.marker.bits()
        }
    }

    fn transmission(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Transmission> {
        Box::new(MarkedTransmission::new(self, format, codec))
    }

    fn reception(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Reception> {
        Box::new(MarkedReception::new(self, format, codec))
    }

    fn keeps_up(&self, format: &LineFormat, lanes: usize) -> bool {
        let (line_bits, beat_bits) = (format.line_bits, lanes * format.code.m());
        let beats = (format.group() * format.frame_length()).div_ceil(lanes);
        let starts_on_beats = format.group() == 1
            || format.frame_length().is_multiple_of(lanes) && format.frame_length() > lanes;
        // A frame's last beat and the next one's first fall into different beats of the line.
        let spans_marker = format.period() >= (beats - 1) * beat_bits + line_bits;
        // The last beat is over at most one beat of the line after the next marker's place.
        let ends_in_time = beats * beat_bits <= format.period() + line_bits;
        beat_bits >= line_bits
            && beats > 1
            && starts_on_beats
            && spans_marker
            && ends_in_time
            && MessageHold::keeps_up(format, lanes, 0)
    }

    fn inspects_words(&self) -> bool {
        true
    }

    fn transmitter(&self, format: &LineFormat, encoder: StreamStage<Symbols>) -> StreamStage<Symbols> {
        let (inside, group, mut stages) = (format.inside_marker(), format.group(), encoder);
        if self.placement.inside {
            stages = MarkerStamper::stage(&stages.input.shape(), format).then(|_| stages);
        }
        if group > 1 {
            stages = stages.then(|beat| FrameGrouper::stage(beat, group));
        }
        if let Some(sequence) = self.scrambler {
            stages = stages.then(|beat| {
                FrameScrambler::stage(beat, sequence, inside.len(), group * format.frame_length())
            });
        }
        let header = (!self.placement.inside).then_some(self.marker);
        stages.then(|beat| Gearbox::stage(beat, header, group * format.frame_bits(), format.line_bits))
    }

    fn receiver(&self, format: &LineFormat, decoder: DecoderStage) -> Slot<ReceiverPorts> {
        let front = MarkedFront::new(self, format, &decoder.stage.input.shape().symbols);
        let (signs, evidence) =
            (Signs::new(self.scrambler, format), Evidence::new(self.marker.is_short(), format.has_bursts));
        let judge = FrameJudge::new(&signs, &evidence, format, &decoder);
        QueuedReceiver::slot(Slot::new(front).inlined_if(true), decoder, Slot::new(judge))
    }
}
