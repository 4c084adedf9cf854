//! Links with a marker before each frame, as CCSDS has.
//!
//! ```text
//! messages -> encoder -> scrambler -> gearbox -> line
//! line -> synchroniser -> slicer -> queue -> decoder -> judge -> messages
//! ```

mod format;
mod front;
mod gaps;
mod model;
mod search;

use std::sync::Arc;

pub use format::Marked;

use self::front::MarkedFront;
use self::model::{MarkedReception, MarkedTransmission};
use super::marker::Marker;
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
    protocol: |Overrides { marker, scrambler }| {
        let Marked { marker: own_marker, scrambler: own_scrambler } = Marked::CCSDS;
        Ok(Arc::new(Marked {
            marker: marker.unwrap_or(own_marker),
            scrambler: scrambler.unwrap_or(own_scrambler),
        }))
    },
};

impl Protocol for Marked {
    fn name(&self) -> &'static str {
        if *self == Self::CCSDS {
            CCSDS.name
        } else {
            "custom"
        }
    }

    fn flags(&self) -> Vec<(&'static str, String)> {
        vec![("marker", self.marker.to_string()), ("scrambler", Scrambler::name(self.scrambler))]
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
        self.marker.bits()
    }

    fn transmission(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Transmission> {
        Box::new(MarkedTransmission::new(self, format, codec))
    }

    fn reception(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Reception> {
        Box::new(MarkedReception::new(self, format, codec))
    }

    fn keeps_up(&self, format: &LineFormat, lanes: usize) -> bool {
        let (line_bits, beat_bits) = (format.line_bits, lanes * format.code.m());
        let beats = format.frame_length().div_ceil(lanes);
        // A frame's last beat and the next one's first fall into different beats of the line.
        let spans_marker = format.period() >= (beats - 1) * beat_bits + line_bits;
        // The last beat is over at most one beat of the line after the next marker's place.
        let ends_in_time = beats * beat_bits <= format.period() + line_bits;
        let leaves_in_time =
            (format.message_length().div_ceil(lanes) + MessageHold::REST) * line_bits <= format.period();
        beat_bits >= line_bits && beats > 1 && spans_marker && ends_in_time && leaves_in_time
    }

    fn inspects_words(&self) -> bool {
        true
    }

    fn transmitter(&self, format: &LineFormat, encoder: StreamStage<Symbols>) -> StreamStage<Symbols> {
        let scrambled = match self.scrambler {
            Some(sequence) => {
                encoder.then(|beat| FrameScrambler::stage(beat, sequence, format.frame_length()))
            }
            None => encoder,
        };
        scrambled.then(|beat| Gearbox::stage(beat, Some(self.marker), format.frame_bits(), format.line_bits))
    }

    fn receiver(&self, format: &LineFormat, decoder: DecoderStage) -> Slot<ReceiverPorts> {
        let front = MarkedFront::new(self, format, &decoder.stage.input.shape().symbols);
        let (signs, evidence) =
            (Signs::new(self.scrambler, format), Evidence::new(self.marker.is_short(), format.has_bursts));
        let judge = FrameJudge::new(&signs, &evidence, format, &decoder);
        QueuedReceiver::slot(Slot::new(front).inlined_if(true), decoder, Slot::new(judge))
    }
}
