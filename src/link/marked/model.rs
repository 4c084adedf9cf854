//! Both ends of a link with markers, in software.

use super::format::Marked;
use super::gaps::Gap;
use super::search::{MarkerSearch, Opening, Sighting};
use crate::code::model::{add_to, FrameCodec};
use crate::code::Symbol;
use crate::link::bits::LineBits;
use crate::link::frame::{LinkFrame, LinkState, Source};
use crate::link::protocol::{LineFormat, Reception, Transmission};
use crate::link::slips::{Signs, Suspicion};

/// The widest beat, and so the most bits that a receiver can need behind a marker's place.
const WIDEST_BEAT: usize = 128;

pub struct MarkedTransmission {
    link: Marked,
    codec: FrameCodec,
    inside_marker: Vec<Symbol>,
    sequence: Vec<Symbol>,
    m: usize,
    /// The next frame's place in its group.
    index: usize,
}

impl MarkedTransmission {
    pub fn new(link: &Marked, format: &LineFormat, codec: FrameCodec) -> Self {
        let (inside_marker, sequence) = (format.inside_marker(), link.sequence(format));
        Self { link: *link, codec, inside_marker, sequence, m: format.code.m(), index: 0 }
    }
}

impl Transmission for MarkedTransmission {
    fn send(&mut self, message: &[Symbol], errors: &[Symbol], line: &mut LineBits) {
        let Marked { marker, placement, .. } = self.link;
        let start = if self.index == 0 { &self.inside_marker[..] } else { &[] };
        let mut frame = self.codec.encode(&[start, &message[start.len()..]].concat());
        let sequence = &self.sequence[self.index * frame.len()..];
        add_to(&mut frame, errors);
        add_to(&mut frame, sequence);
        if self.index == 0 && !placement.inside {
            line.push(marker.value(), marker.bits());
        }
        line.extend(&frame, self.m);
        self.index = (self.index + 1) % placement.every;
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
    /// Frames since the last one that were lost, or were dropped from a group.
    missing: usize,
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
            missing: 0,
        }
    }

    /// Decodes the group of frames that was sighted, and gives those that are neither fill nor noise.
    fn take(&mut self, sighting: Sighting, line: &LineBits) -> Vec<LinkFrame> {
        let (length, m, inside) =
            (self.format.frame_length(), self.format.code.m(), self.format.inside_marker().len());
        // The line may have begun within the marker.
        let marker =
            if sighting.inverted { !line.before(sighting.start) } else { line.before(sighting.start) };
        let mut symbols: Vec<_> =
            (0..inside).rev().map(|at| (marker >> (at * m)) as Symbol & ((1 << m) - 1)).collect();
        symbols.extend(self.upright(line, sighting.start, self.sequence.len() - inside, sighting.inverted));
        add_to(&mut symbols, &self.sequence);
        let judged: Vec<_> = symbols
            .chunks(length)
            .enumerate()
            .map(|(index, received)| self.judge(sighting, index, received))
            .collect();
        if judged.iter().all(Option::is_none) {
            return Vec::new();
        }
        let (mut source, mut frames) = (self.locate(sighting, line), Vec::new());
        self.missing += source.missing * judged.len();
        for (index, frame) in judged.into_iter().enumerate() {
            self.missing += usize::from(frame.is_none());
            if let Some(frame) = frame {
                let (Source { received, corrected, .. }, missing) =
                    (frame.source, std::mem::take(&mut self.missing));
                frames.push(LinkFrame {
                    source: Source { received, corrected, missing, ..source.clone() },
                    ..frame
                });
            }
            source.start += self.format.span(index, length) as u64;
        }
        frames
    }

    /// Decodes the frame with this `index` in its group. Gives nothing if that was fill or noise.
    fn judge(&mut self, sighting: Sighting, index: usize, received: &[Symbol]) -> Option<LinkFrame> {
        let (Marked { marker, scrambler, placement }, mut corrected) = (self.link, received.to_vec());
        let words = self.codec.decode(&mut corrected, &[]);

        // Without a scrambler, a message of zeros is fill too. It counts as a frame if it has a marker on both sides,
        // unless one should be in it.
        let is_idle_frame = scrambler.is_none()
            && !(placement.inside && index == 0)
            && sighting.closed
            && sighting.opening != Opening::Missing;
        if !is_idle_frame && self.signs.is_fill(&corrected, &self.sequence[index * received.len()..]) {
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
            && (has_slipped || self.signs.show_slip(received, &corrected, &words, suspicion));
        if sighting.is_tentative(marker) && (is_misframed || words.contains(&None)) {
            return None;
        }
        let message = corrected[..self.format.message_length()].to_vec();
        let source = Source { received: received.to_vec(), corrected, ..Source::default() };
        Some(LinkFrame { message, words, misframed: false, source }.misframed_if(is_misframed))
    }

    /// The position behind the last frame of a group.
    fn end_of(&self, sighting: Sighting) -> u64 {
        sighting.start + (self.format.period() - self.link.marker.bits()) as u64
    }

    fn locate(&mut self, sighting: Sighting, line: &LineBits) -> Source {
        let (marker, m) = (self.link.marker, self.format.code.m());
        let start = sighting.start.saturating_sub(marker.bits() as u64);
        let end = self.end_of(sighting);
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
            frames.extend(self.take(sighting, line));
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
        let ending = frame.map(|frame| (self.end_of(frame), frame.inverted));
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
