//! Links with a marker before each frame.

use super::bits::LineBits;
use super::frame::{LinkFrame, LinkState};
use super::synchroniser::{MarkerSearch, Sighting, Suspicion};
use crate::code::model::FrameCodec;
use crate::code::Symbol;
use crate::link::format::{LineFormat, Marker, Scrambler};

/// What is XORed onto each symbol of a frame.
fn sequence(format: &LineFormat, scrambler: Option<Scrambler>) -> Vec<Symbol> {
    let length = format.frame_length();
    scrambler.map_or(vec![0; length], |scrambler| scrambler.symbols(length, format.code.m()))
}

pub struct MarkedTransmission {
    codec: FrameCodec,
    marker: Marker,
    sequence: Vec<Symbol>,
    m: usize,
}

impl MarkedTransmission {
    pub fn new(format: &LineFormat, codec: FrameCodec, marker: Marker, scrambler: Option<Scrambler>) -> Self {
        Self { codec, marker, sequence: sequence(format, scrambler), m: format.code.m() }
    }

    pub fn send(&self, message: &[Symbol], line: &mut LineBits) {
        let mut frame = self.codec.encode(message);
        frame.iter_mut().zip(&self.sequence).for_each(|(symbol, mask)| *symbol ^= mask);
        line.push(self.marker.value(), self.marker.bits());
        line.extend(&frame, self.m);
    }
}

pub struct MarkedReception {
    codec: FrameCodec,
    search: MarkerSearch,
    sequence: Vec<Symbol>,
    message_length: usize,
    m: usize,
}

impl MarkedReception {
    pub fn new(format: &LineFormat, codec: FrameCodec, marker: Marker, scrambler: Option<Scrambler>) -> Self {
        Self {
            codec,
            search: MarkerSearch::new(marker, format.windows(marker)),
            sequence: sequence(format, scrambler),
            message_length: format.message_length(),
            m: format.code.m(),
        }
    }

    pub fn receive(&mut self, line: &mut LineBits) -> Vec<LinkFrame> {
        let mut frames = Vec::new();
        while let Some(sighting) = self.search.next(line) {
            let (frame, Suspicion { slipped, crossed, tentative }) =
                (self.decode(sighting, line), sighting.suspicion);
            let is_misframed = slipped || crossed && !is_clean(&frame);
            frames
                .extend(Some(frame.misframed_if(is_misframed)).filter(|frame| frame.is_good() || !tentative));
        }
        line.forget_before(self.search.horizon());
        frames
    }

    /// A last frame that needs no correction does not wait for the rest of its window.
    pub fn unsettled_frame(&self, line: &LineBits) -> Option<LinkFrame> {
        self.search.unsettled().map(|sighting| self.decode(sighting, line)).filter(is_clean)
    }

    pub fn state(&self) -> LinkState {
        self.search.state
    }

    fn decode(&self, sighting: Sighting, line: &LineBits) -> LinkFrame {
        let polarity = Symbol::from(sighting.inverted) * ((1 << self.m) - 1);
        let mut symbols = line.symbols(sighting.start, self.sequence.len(), self.m);
        symbols.iter_mut().zip(&self.sequence).for_each(|(symbol, mask)| *symbol ^= mask ^ polarity);
        let words = self.codec.decode(&mut symbols, &[]);
        symbols.truncate(self.message_length);
        LinkFrame { message: symbols, words, misframed: false }
    }
}

fn is_clean(frame: &LinkFrame) -> bool {
    frame.words.iter().all(|&changed| changed == Some(0))
}
