//! Both ends of a link with markers, in software.

use super::format::Marked;
use super::gaps::Gap;
use super::search::{MarkerSearch, Opening, Sighting};
use crate::code::model::{add_to, FrameCodec};
use crate::code::Symbol;
use crate::link::bits::LineBits;
use crate::link::frame::{LinkFrame, LinkState, Source};
use crate::link::marker::Marker;
use crate::link::protocol::{LineFormat, Reception, Transmission};
use crate::link::slips::{Signs, Suspicion};

/// The widest beat, and so the most bits that a receiver can need behind a marker's place.
const WIDEST_BEAT: usize = 64;

pub struct MarkedTransmission {
    codec: FrameCodec,
    marker: Marker,
    sequence: Vec<Symbol>,
    m: usize,
}

impl MarkedTransmission {
    pub fn new(link: &Marked, format: &LineFormat, codec: FrameCodec) -> Self {
        Self { codec, marker: link.marker, sequence: link.sequence(format), m: format.code.m() }
    }
}

impl Transmission for MarkedTransmission {
    fn send(&mut self, message: &[Symbol], errors: &[Symbol], line: &mut LineBits) {
        let mut frame = self.codec.encode(message);
        add_to(&mut frame, errors);
        add_to(&mut frame, &self.sequence);
        line.push(self.marker.value(), self.marker.bits());
        line.extend(&frame, self.m);
    }
}

pub struct MarkedReception {
    link: Marked,
    format: LineFormat,
    codec: FrameCodec,
    sequence: Vec<Symbol>,
    signs: Signs,
    search: MarkerSearch,
    gap: Gap,
}

impl MarkedReception {
    pub fn new(link: &Marked, format: &LineFormat, codec: FrameCodec) -> Self {
        let (sequence, search) =
            (link.sequence(format), MarkerSearch::new(link.marker, Marked::spacing(format)));
        Self {
            link: *link,
            format: format.clone(),
            codec,
            sequence,
            signs: Signs::new(link.scrambler, format),
            search,
            gap: Gap::default(),
        }
    }

    /// Decodes what was sighted. Gives nothing if that was fill or noise.
    fn judge(&mut self, sighting: Sighting, line: &LineBits) -> Option<LinkFrame> {
        let (marker, length) = (self.link.marker, self.sequence.len());
        let mut received = self.upright(line, sighting.start, length, sighting.inverted);
        add_to(&mut received, &self.sequence);
        let mut corrected = received.clone();
        let words = self.codec.decode(&mut corrected, &[]);

        // Without a scrambler, a message of zeros is fill too. It counts as a frame if it has a marker on both sides.
        let is_idle_frame =
            self.link.scrambler.is_none() && sighting.closed && sighting.opening != Opening::Missing;
        if !is_idle_frame && self.signs.is_fill(&corrected, &self.sequence) {
            self.gap.has_marker |= sighting.opening >= Opening::Clear;
            return None;
        }

        let suspicion = match sighting {
            Sighting { early: true, .. } => Suspicion::High,
            Sighting { opening: Opening::Expected, .. } if self.format.has_bursts => Suspicion::Low,
            _ => Suspicion::Usual,
        };
        let has_slipped = sighting.flipped || sighting.early && !marker.is_short();
        let is_misframed = !sighting.closed
            && (has_slipped || self.signs.show_slip(&received, &corrected, &words, suspicion));
        if sighting.is_tentative(marker) && (is_misframed || words.contains(&None)) {
            return None;
        }
        let message = corrected[..self.format.message_length()].to_vec();
        let source = Source { received, corrected, ..self.locate(sighting, line) };
        Some(LinkFrame { message, words, misframed: false, source }.misframed_if(is_misframed))
    }

    fn locate(&mut self, sighting: Sighting, line: &LineBits) -> Source {
        let (marker, m) = (self.link.marker, self.format.code.m());
        let start = sighting.start.saturating_sub(marker.bits() as u64);
        let end = sighting.start + self.format.frame_bits() as u64;
        self.gap.scan(line, start);
        let follows = self.gap.is_empty_at(start) && marker.bits().is_multiple_of(m);
        Source {
            start,
            end,
            lead: follows.then(|| self.upright(line, start, marker.bits() / m, sighting.inverted)),
            may_hide_frames: marker.is_short() && self.gap.is_noisy(),
            missing: self.gap.end(start, end),
            ..Source::default()
        }
    }

    fn upright(&self, line: &LineBits, start: u64, count: usize, inverted: bool) -> Vec<Symbol> {
        let (m, mut symbols) = (self.format.code.m(), line.symbols(start, count, self.format.code.m()));
        if inverted {
            symbols.iter_mut().for_each(|symbol| *symbol ^= (1 << m) - 1);
        }
        symbols
    }
}

impl Reception for MarkedReception {
    fn receive(&mut self, line: &mut LineBits) -> Vec<LinkFrame> {
        let mut frames = Vec::new();
        while let Some(sighting) = self.search.next(line) {
            frames.extend(self.judge(sighting, line));
        }
        let settled = self.search.horizon().saturating_sub(self.link.marker.bits() as u64);
        self.gap.scan(line, settled);
        line.forget_before(settled.saturating_sub(u64::BITS.into()));
        frames
    }

    /// A stream that ends just where a frame does has not slipped, so its end stands for a marker.
    fn close(&self, line: &mut LineBits) {
        let (marker, frame) =
            (self.link.marker, self.search.current.filter(|frame| frame.opening >= Opening::Clear));
        let ending = frame.map(|frame| (frame.start + self.format.frame_bits() as u64, frame.inverted));
        match ending.filter(|&(end, _)| (end..end + 8).contains(&line.end())) {
            Some((end, inverted)) => {
                line.truncate(end);
                line.push(if inverted { !marker.value() } else { marker.value() }, marker.bits());
            }
            None => line.push_zeros(marker.bits()),
        }
        line.push_zeros(WIDEST_BEAT);
        line.push_zeros_to_fill(WIDEST_BEAT);
    }

    fn state(&self) -> LinkState {
        self.search.state
    }

    fn is_locked(&self) -> bool {
        self.search.locked
    }
}
