//! Finding frames by their markers, a bit at a time.

use crate::link::bits::LineBits;
use crate::link::frame::LinkState;
use crate::link::marker::{Marker, Tolerances};
use crate::link::stages::sync::MarkerSpacing;

/// What a frame's start is known by, from the weakest evidence up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Opening {
    /// It follows the last frame, but its marker was not there.
    Missing,
    Faint,
    Clear,
    /// A marker came where it was due.
    Expected,
}

/// A frame on the line.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// The position of its first bit.
    pub start: u64,
    pub inverted: bool,
    pub opening: Opening,
    /// The next marker is in its place, or is there in the other polarity.
    pub closed: bool,
    pub flipped: bool,
    /// A clear marker came shortly before that place.
    pub early: bool,
}

impl Sighting {
    fn new(start: u64, inverted: bool, opening: Opening) -> Self {
        Self { start, inverted, opening, closed: false, flipped: false, early: false }
    }

    /// Whether its only marker may well have been noise.
    pub fn is_tentative(&self, marker: Marker) -> bool {
        !self.closed
            && (self.opening == Opening::Faint || self.opening == Opening::Clear && marker.is_short())
    }
}

pub struct MarkerSearch {
    marker: Marker,
    tolerances: Tolerances,
    spacing: MarkerSpacing,
    /// Markers that end at or before this position have been looked for.
    position: u64,
    /// The frame that is coming in.
    pub current: Option<Sighting>,
    pub locked: bool,
    pub state: LinkState,
}

impl MarkerSearch {
    pub fn new(marker: Marker, spacing: MarkerSpacing) -> Self {
        let (tolerances, state) = (marker.tolerances(), LinkState::default());
        Self { marker, tolerances, spacing, position: 0, current: None, locked: false, state }
    }

    /// The next frame that the bits so far settle.
    pub fn next(&mut self, line: &LineBits) -> Option<Sighting> {
        loop {
            // Nothing displaces such a frame, so at most its last bits need a look.
            if let Some(frame) = self.current.filter(|frame| frame.opening >= Opening::Clear) {
                let due = Some(self.due(frame)).filter(|&due| due <= line.end())?;
                let window =
                    if self.is_in_place(line, due, frame.inverted) { 0 } else { self.spacing.window };
                self.position = self.position.max(due - 1 - window as u64);
            }
            if self.position >= line.end() {
                return None;
            }
            self.position += 1;
            let ended = self.current.filter(|&frame| self.due(frame) == self.position);
            let settled = ended.and_then(|frame| self.close(frame, line));
            self.watch(line);
            if settled.is_some() {
                return settled;
            }
        }
    }

    /// The earliest position at which a frame that is not yet settled can start.
    pub fn horizon(&self) -> u64 {
        self.current.map_or(self.position, |frame| frame.start)
    }

    /// Where the marker behind `frame` should end.
    fn due(&self, frame: Sighting) -> u64 {
        frame.start + self.spacing.period as u64
    }

    fn is_in_place(&self, line: &LineBits, end: u64, inverted: bool) -> bool {
        self.marker.wrong_digits(line.before(end), inverted) <= self.tolerances.expected
    }

    /// The marker behind `frame` is due. Gives the frame, unless it has a marker on neither side.
    fn close(&mut self, mut frame: Sighting, line: &LineBits) -> Option<Sighting> {
        frame.closed = self.is_in_place(line, self.position, frame.inverted);
        frame.flipped = self.is_in_place(line, self.position, !frame.inverted);
        let next = |opening: Opening| Some(Sighting::new(self.position, frame.inverted, opening));
        if frame.closed {
            (self.current, self.locked) = (next(Opening::Expected), true);
        } else if frame.opening >= Opening::Clear {
            self.current = next(Opening::Missing);
        } else {
            self.start_over(None);
        }
        let is_marked = frame.closed || frame.opening != Opening::Missing;
        if is_marked && !frame.is_tentative(self.marker) {
            self.state.inverted = frame.inverted;
        }
        is_marked.then_some(frame)
    }

    /// Looks for a marker that ends here.
    fn watch(&mut self, line: &LineBits) {
        let bits = line.before(self.position);
        let polarities = [false, true].map(|inverted| (self.marker.wrong_digits(bits, inverted), inverted));
        let Some((wrong, inverted)) =
            polarities.into_iter().find(|(wrong, _)| *wrong <= self.tolerances.faint)
        else {
            return;
        };
        let opening = if wrong <= self.tolerances.clear { Opening::Clear } else { Opening::Faint };
        let gives_way = match self.current.map(|frame| frame.opening) {
            None => true,
            // Data holds a faint marker more often than a locked line loses one.
            Some(Opening::Missing) => opening == Opening::Clear || !self.locked,
            Some(Opening::Faint) => opening == Opening::Clear,
            Some(Opening::Clear | Opening::Expected) => false,
        };
        if gives_way {
            self.start_over(Some(Sighting::new(self.position, inverted, opening)));
        } else if let Some(frame) = &mut self.current {
            let MarkerSpacing { period, window } = self.spacing;
            frame.early |=
                opening == Opening::Clear && self.position >= frame.start + (period - window) as u64;
        }
    }

    fn start_over(&mut self, frame: Option<Sighting>) {
        self.state.lock_losses += usize::from(std::mem::take(&mut self.locked));
        self.current = frame;
    }
}
