//! What a protocol has to tell the rest of rsfec, which never asks which one it is.

use std::fmt::Debug;
use std::sync::Arc;

use super::bits::LineBits;
use super::frame::{LinkFrame, LinkState};
use super::inner::{InnerRate, InnerTaps};
use super::marker::{Marker, Placement};
use super::scrambler::Scrambler;
use super::stages::{DecoderStage, ReceiverPorts, Symbols};
use crate::code::model::{FrameCodec, Zeros};
use crate::code::{Code, Symbol};
use crate::error::{Error, Result};
use crate::hdl::{Slot, StreamStage};

const LINE_WIDTHS: [usize; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

/// How frames lie in a stream of bits: in words, in software and in hardware.
pub trait Protocol: Debug + Send + Sync + std::panic::RefUnwindSafe {
    /// The value of `--link` that gives it, or `custom`.
    fn name(&self) -> &'static str;

    /// The flags that give it, without their dashes, and their values.
    fn flags(&self) -> Vec<(&'static str, String)> {
        vec![("link", self.name().to_owned())]
    }

    /// Those that `--marker` and `--scrambler` would set.
    fn marking(&self) -> Option<(Marker, Option<Scrambler>)> {
        None
    }

    /// Where its markers are.
    fn placement(&self) -> Placement {
        Placement::BEFORE_EACH
    }

    /// The bits that start each frame, if there are enough to be known on a noisy line.
    fn marker(&self) -> Option<Marker> {
        self.marking().map(|(marker, _)| marker)
    }

    /// Those of its inner code, unless `--inner-taps` gives others.
    fn inner_taps(&self, rate: InnerRate) -> InnerTaps {
        if rate == InnerRate::Half {
            InnerTaps::CCSDS
        } else {
            InnerTaps::PLAIN
        }
    }

    /// Refuses frames or a line that it cannot carry.
    fn check(&self, format: &LineFormat) -> Result<()>;

    /// Bits on the line before each frame that has a marker.
    fn header_bits(&self) -> usize {
        0
    }

    /// Whether a message may be shorter than the code's, and its frame then is too.
    fn has_any_length(&self) -> bool {
        false
    }

    /// Whether all its frames lie on the line alike: of one length, behind a header, and under the same sequence.
    fn is_uniform(&self) -> bool {
        !self.has_any_length() && self.placement() == Placement::BEFORE_EACH
    }

    /// What every message starts with.
    fn message_prefix(&self) -> &'static [Symbol] {
        &[]
    }

    /// The messages to send before and after a file's own, so that a receiver gives all of those and no more.
    fn fillers(&self) -> [Vec<Vec<Symbol>>; 2] {
        Default::default()
    }

    /// The transmitter's model.
    fn transmission(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Transmission>;

    /// The receiver's model. It shares no code with the hardware, so that each can test the other.
    fn reception(&self, format: &LineFormat, codec: FrameCodec) -> Box<dyn Reception>;

    /// Whether a core of so many lanes keeps up with the line.
    fn keeps_up(&self, format: &LineFormat, lanes: usize) -> bool;

    /// Whether its receiver reads whole words and their errors from the decoder, and not only messages.
    fn inspects_words(&self) -> bool {
        false
    }

    /// The stages from messages to beats of the line, of which the `encoder` is one.
    fn transmitter(&self, format: &LineFormat, encoder: StreamStage<Symbols>) -> StreamStage<Symbols>;

    /// The stages from beats of the line to messages, of which the `decoder` is one.
    fn receiver(&self, format: &LineFormat, decoder: DecoderStage) -> Slot<ReceiverPorts>;
}

/// A transmitter in software.
pub trait Transmission {
    /// Adds a frame to `line`. The `errors`, if there are any, are XORed onto its words, as a decoder is to see them.
    fn send(&mut self, message: &[Symbol], errors: &[Symbol], line: &mut LineBits);
}

/// A receiver in software.
pub trait Reception {
    /// Gives the frames that the bits so far settle, and frees the bits that it no longer needs.
    fn receive(&mut self, line: &mut LineBits) -> Vec<LinkFrame>;

    /// Adds to a `line` that has ended what a receiver needs to give its last frame. It may replace the last 7 bits.
    fn close(&self, line: &mut LineBits);

    fn state(&self) -> LinkState;

    /// What the output `locked` shows.
    fn is_locked(&self) -> bool;
}

/// A value of `--link`.
#[derive(Clone, Copy, Debug)]
pub struct Standard {
    pub name: &'static str,
    pub help: &'static str,
    /// The preset of its code.
    pub code: &'static str,
    /// Whether its symbols are in the dual basis, where the preset says otherwise.
    pub dual_basis: Option<bool>,
    /// Words in a frame, if it fixes them.
    pub interleave: Option<usize>,
    pub protocol: fn(Overrides) -> Result<Arc<dyn Protocol>>,
}

/// The flags that change a [`Standard`], where they were given.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Overrides {
    pub marker: Option<Marker>,
    pub scrambler: Option<Option<Scrambler>>,
}

/// A link layer: what lies between a code's frames and the bits of a modem. `docs/links.md` describes them.
#[derive(Clone, Debug)]
pub struct Link {
    pub(crate) protocol: Arc<dyn Protocol>,
    pub(crate) line_bits: Option<usize>,
}

impl PartialEq for Link {
    fn eq(&self, other: &Self) -> bool {
        (self.protocol.flags(), self.line_bits) == (other.protocol.flags(), other.line_bits)
    }
}

impl Eq for Link {}

impl Link {
    pub(crate) fn new(protocol: Arc<dyn Protocol>) -> Self {
        Self { protocol, line_bits: None }
    }

    /// The same link with so many bits in a beat on the line side. It is 8 otherwise, or 1 with an inner code.
    pub fn with_line_bits(self, line_bits: usize) -> Self {
        Self { line_bits: Some(line_bits), ..self }
    }
}

/// A link together with the frames that it carries, which suit it.
#[derive(Clone, Debug)]
pub struct LineFormat {
    pub protocol: Arc<dyn Protocol>,
    /// Bits in a beat on the side of the line.
    pub line_bits: usize,
    pub code: Code,
    /// Words in a frame.
    pub depth: usize,
    /// Parity symbols of each word that are not sent.
    pub punctured: usize,
    pub zeros: Zeros,
    /// Whether an inner decoder comes first, whose errors are bursts of several bytes.
    pub has_bursts: bool,
}

impl LineFormat {
    pub fn new(link: &Link, code: &Code, depth: usize, punctured: usize) -> Result<Self> {
        let (protocol, line_bits) = (link.protocol.clone(), link.line_bits.unwrap_or(8));
        if !LINE_WIDTHS.contains(&line_bits) {
            return Err(Error::new(format!(
                "--line-bits {line_bits} is no width; use 1, 2, 4, 8, 16, 32, 64 or 128"
            )));
        }
        code.check_puncture(punctured)?;
        let format = Self {
            protocol,
            line_bits,
            code: code.clone(),
            depth,
            punctured,
            zeros: Zeros::Before,
            has_bursts: false,
        };
        format.protocol.check(&format)?;
        Ok(format)
    }

    /// Symbols of a frame on the line.
    pub fn frame_length(&self) -> usize {
        (self.code.n() - self.punctured) * self.depth
    }

    /// Symbols of a frame without its parity.
    pub fn message_length(&self) -> usize {
        self.code.k() * self.depth
    }

    pub fn frame_bits(&self) -> usize {
        self.frame_length() * self.code.m()
    }

    /// Bits from one marker to the next, if there is no gap between them.
    pub fn period(&self) -> usize {
        self.protocol.header_bits() + self.group() * self.frame_bits()
    }

    /// The frames that one marker leads.
    pub fn group(&self) -> usize {
        self.protocol.placement().every
    }

    /// The share of the line's bits that are message, in frames of full length.
    pub fn efficiency(&self) -> f64 {
        (self.group() * self.message_length() * self.code.m()) as f64 / self.period() as f64
    }

    /// Bits on the line for the message with this `index` and `length`.
    pub fn span(&self, index: usize, length: usize) -> usize {
        let lacking =
            if self.protocol.has_any_length() { self.message_length().saturating_sub(length) } else { 0 };
        let header = if index.is_multiple_of(self.group()) { self.protocol.header_bits() } else { 0 };
        header + self.frame_bits() - lacking * self.code.m()
    }

    /// The fewest bits from one frame's start to the next one's.
    pub fn shortest_period(&self) -> usize {
        self.span(1, 1)
    }

    /// The symbols that a transmitter writes over the start of each group's first message.
    pub fn inside_marker(&self) -> Vec<Symbol> {
        let (mut bits, m) = (LineBits::default(), self.code.m());
        if let Some(marker) = self.protocol.marker().filter(|_| self.protocol.placement().inside) {
            bits.push(marker.value(), marker.bits());
        }
        bits.symbols(0, bits.end() as usize / m, m)
    }

    /// A start for any message, with which it arrives unchanged.
    pub fn message_start(&self) -> Vec<Symbol> {
        [self.protocol.message_prefix(), &self.inside_marker()].concat()
    }

    pub fn codec(&self, dual_basis: bool) -> FrameCodec {
        FrameCodec::new(&self.code, self.depth, dual_basis).punctured(self.punctured).zeros(self.zeros)
    }
}
