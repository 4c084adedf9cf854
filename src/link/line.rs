//! A protocol's frames, and the codes that lie between them and the line.
//!
//! ```text
//! messages <-> protocol <-> NRZ-M <-> inner code <-> line
//! ```

use super::inner::{self, ConvolutionalEncoder, InnerCode, InnerReceiver, Search};
use super::nrzm::{NrzmEncoder, NrzmReceiver};
use super::protocol::LineFormat;
use super::stages::{line_beat, DecoderStage, ReceiverPorts, Symbols};
use crate::code::Symbol;
use crate::hdl::{lanes, Bus, Slot, StreamStage};

#[derive(Clone, Debug)]
pub struct Line {
    /// Behind an inner code, the protocol has beats of one bit.
    pub format: LineFormat,
    pub nrzm: bool,
    pub inner: Option<InnerCode>,
}

impl From<LineFormat> for Line {
    fn from(format: LineFormat) -> Self {
        Self { format, nrzm: false, inner: None }
    }
}

impl Line {
    /// Channel bits in a beat.
    pub fn beat_values(&self) -> usize {
        self.inner.map_or(self.format.line_bits, |inner| inner.beat_values)
    }

    /// The bits in which a receiver takes each channel bit.
    pub fn value_bits(&self) -> usize {
        self.inner.map_or(1, |inner| inner.soft_bits)
    }

    /// What a receiver takes for a clean channel `bit`.
    pub fn clean(&self, bit: bool) -> Symbol {
        self.inner.map_or(bit.into(), |inner| inner.clean(bit))
    }

    /// The channel bits that are sent for the protocol's first so many `bits`.
    pub fn channel_bits(&self, bits: u64) -> u64 {
        self.inner.map_or(bits, |inner| inner.rate.channel_bits(bits))
    }

    /// The protocol's bits in a beat, on average.
    pub fn bits_per_beat(&self) -> f64 {
        self.beat_values() as f64 * self.inner.map_or(1.0, |inner| inner.rate.value())
    }

    /// The fewest cycles between two beats that a receiver's inner decoder takes.
    pub fn cycles_per_beat(&self) -> usize {
        self.inner.as_ref().map_or(1, inner::cycles_per_beat)
    }

    /// A beat on a transmitter's port.
    pub fn sent_beat(&self) -> Bus {
        line_beat(self.beat_values())
    }

    /// A beat on a receiver's port.
    pub fn received_beat(&self) -> Bus {
        self.inner.map_or(self.sent_beat(), |inner| lanes(inner.beat_values, inner.soft_bits))
    }

    /// The flags that give it, beside those of its code and its options.
    pub fn flags(&self) -> Vec<String> {
        let flags =
            self.format.protocol.flags().into_iter().chain([("line-bits", self.beat_values().to_string())]);
        flags.map(|(name, value)| format!("--{name} {value}").trim_end().to_owned()).collect()
    }

    pub fn search(&self) -> Option<Search> {
        self.inner
            .map(|inner| Search::new(inner, self.format.protocol.marker(), self.nrzm, self.format.period()))
    }

    /// The stages from messages to beats of the line, of which the `encoder` is one.
    pub fn transmitter(&self, encoder: StreamStage<Symbols>) -> StreamStage<Symbols> {
        let mut stages = self.format.protocol.transmitter(&self.format, encoder);
        if self.nrzm {
            stages = stages.then(NrzmEncoder::stage);
        }
        match &self.inner {
            Some(inner) => stages.then(|bit| ConvolutionalEncoder::stage(bit, inner)),
            None => stages,
        }
    }

    /// The stages from beats of the line to messages, of which the `decoder` is one.
    pub fn receiver(&self, decoder: DecoderStage) -> Slot<ReceiverPorts> {
        let mut stages = self.format.protocol.receiver(&self.format, decoder);
        if self.nrzm {
            stages = NrzmReceiver::slot(stages);
        }
        match &self.search() {
            Some(search) => InnerReceiver::slot(search, stages),
            None => stages,
        }
    }
}
