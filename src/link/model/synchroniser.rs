//! Finding frames by the markers on both sides of them.
//!
//! A full-length code is cyclic, so a frame that lost or gained a symbol near its start decodes to a rotated
//! codeword. Only the marker behind it shows that. Like the hardware, this looks at the line a beat at a time.

use super::bits::LineBits;
use super::frame::LinkState;
use crate::link::format::{Marker, SyncWindows, Tolerances};

/// What a frame's start is known by, from the weakest evidence up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
enum Opening {
    /// It follows the last frame, but its marker was not there.
    Missing,
    Faint,
    Clear,
    /// A marker came where it was due.
    Expected,
}

/// Reasons to distrust a frame that no marker follows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Suspicion {
    /// A marker came near its end.
    pub slipped: bool,
    /// A clear marker came inside it, or soon after it. It is right only if it needs no correction.
    pub crossed: bool,
    /// Its only marker may well have been noise.
    pub tentative: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// The position of its first bit.
    pub start: u64,
    pub inverted: bool,
    pub suspicion: Suspicion,
    opening: Opening,
}

pub struct MarkerSearch {
    marker: Marker,
    tolerances: Tolerances,
    windows: SyncWindows,
    /// The next one to look at.
    beat: u64,
    /// The frame that is coming in.
    current: Option<Sighting>,
    /// A frame that has ended with no marker behind it, and the beat in which one was due.
    pending: Option<(Sighting, u64)>,
    /// Whether the line has changed since then.
    has_moved: bool,
    locked: bool,
    pub state: LinkState,
}

impl MarkerSearch {
    pub fn new(marker: Marker, windows: SyncWindows) -> Self {
        Self {
            marker,
            tolerances: marker.tolerances(),
            windows,
            beat: 0,
            current: None,
            pending: None,
            has_moved: false,
            locked: false,
            state: LinkState::default(),
        }
    }

    /// The next frame that the bits so far settle.
    pub fn next(&mut self, line: &LineBits) -> Option<Sighting> {
        let beats = line.end() / self.windows.line_bits as u64;
        loop {
            // Nothing inside such a frame matters if the next marker is in its place.
            if let Some(frame) = self.current.filter(|frame| frame.opening >= Opening::Clear) {
                if self.closing_beat(frame) >= beats {
                    return None;
                } else if self.is_closed(frame, line) {
                    self.beat = self.closing_beat(frame);
                }
            }
            if self.beat >= beats {
                return None;
            }
            let settled = match self.current.filter(|&frame| self.closing_beat(frame) == self.beat) {
                Some(frame) => self.close(frame, line),
                None => self.watch(line),
            };
            self.beat += 1;
            if settled.is_some() {
                return settled;
            }
        }
    }

    /// A frame that is still watched, but is known not to have slipped by a little.
    pub fn unsettled(&self) -> Option<Sighting> {
        let (frame, due) = self.pending?;
        (self.beat > due + self.windows.near as u64 && !frame.suspicion.slipped).then_some(frame)
    }

    /// The first position that is still needed.
    pub fn horizon(&self) -> u64 {
        let frames = self.pending.iter().map(|(frame, _)| frame).chain(&self.current);
        let searched = self.beat * self.windows.line_bits as u64;
        frames.map(|frame| frame.start).fold(searched, u64::min).saturating_sub(u64::BITS.into())
    }

    /// The beat in which the marker behind `frame` is due to end.
    fn closing_beat(&self, frame: Sighting) -> u64 {
        (frame.start + self.windows.period as u64 - 1) / self.windows.line_bits as u64
    }

    fn wrong_digits(&self, bits: u64, inverted: bool) -> usize {
        self.marker.wrong_digits(if inverted { !bits } else { bits })
    }

    fn is_closed(&self, frame: Sighting, line: &LineBits) -> bool {
        let bits = line.before(frame.start + self.windows.period as u64);
        self.wrong_digits(bits, frame.inverted) <= self.tolerances.expected
    }

    /// The frame behind the first marker that ends in this beat. It is clear if any of those markers is.
    fn search(&self, line: &LineBits) -> Option<Sighting> {
        let (width, mut first) = (self.windows.line_bits as u64, None);
        for start in self.beat * width + 1..=(self.beat + 1) * width {
            let bits = line.before(start);
            for inverted in [false, true] {
                let wrong = self.wrong_digits(bits, inverted);
                if wrong <= self.tolerances.faint {
                    let suspicion = Suspicion::default();
                    let first =
                        first.get_or_insert(Sighting { start, inverted, suspicion, opening: Opening::Faint });
                    if wrong <= self.tolerances.clear {
                        first.opening = Opening::Clear;
                    }
                }
            }
        }
        first
    }

    /// The beat in which the marker behind `frame` is due.
    fn close(&mut self, mut frame: Sighting, line: &LineBits) -> Option<Sighting> {
        let next = Sighting { start: frame.start + self.windows.period as u64, ..frame };
        if self.is_closed(frame, line) {
            frame.suspicion = Suspicion::default();
            self.current = Some(Sighting { suspicion: frame.suspicion, opening: Opening::Expected, ..next });
            (self.locked, self.state.inverted) = (true, frame.inverted);
            return Some(frame);
        }
        if frame.opening != Opening::Missing {
            let is_weak = frame.opening == Opening::Faint || self.marker.is_short();
            frame.suspicion.slipped |= self.search(line).is_some();
            frame.suspicion.tentative = is_weak && frame.opening != Opening::Expected;
            if !frame.suspicion.tentative {
                self.state.inverted = frame.inverted;
            }
            (self.pending, self.has_moved) = (Some((frame, self.beat)), false);
        }
        if frame.opening >= Opening::Clear && !frame.suspicion.slipped {
            self.current =
                Some(Sighting { suspicion: Suspicion::default(), opening: Opening::Missing, ..next });
        } else {
            self.start_over(None);
        }
        None
    }

    /// Any other beat.
    fn watch(&mut self, line: &LineBits) -> Option<Sighting> {
        let (found, near) = (self.search(line), self.windows.near as u64);
        let is_clear = found.is_some_and(|found| found.opening == Opening::Clear);
        let is_early = self.current.is_some_and(|frame| self.beat + near >= self.closing_beat(frame));
        let is_late = self.pending.is_some_and(|(_, due)| self.beat <= due + near);
        let yields = self.current.is_none_or(|frame| is_late || is_clear && frame.opening < Opening::Clear);
        let restarts = found.is_some() && yields;

        let pending = self.pending.as_mut().map(|(frame, _)| frame);
        for (frame, is_near) in [(self.current.as_mut(), is_early), (pending, is_late)] {
            if let Some(Sighting { suspicion, .. }) = frame {
                suspicion.slipped |= is_near && found.is_some();
                suspicion.crossed |= is_clear;
            }
        }
        let (width, beat) = (self.windows.line_bits as u64, self.beat);
        let changes = || line.before((beat + 1) * width) ^ line.before((beat + 1) * width - 1);
        self.has_moved = self.has_moved || changes() << (64 - width) != 0;

        let settled = self.pending.take_if(|(_, due)| restarts || beat == *due + self.windows.far as u64);
        // A silent line would pass for a frame: all zeros, and the scrambler's sequence, can be codewords.
        if restarts || settled.is_some() && !self.has_moved {
            self.start_over(found.filter(|_| restarts));
        }
        settled.map(|(frame, _)| frame)
    }

    fn start_over(&mut self, frame: Option<Sighting>) {
        self.state.lock_losses += usize::from(std::mem::take(&mut self.locked));
        self.current = frame;
    }
}
