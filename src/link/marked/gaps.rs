//! What lies between frames: fill, noise, or frames that were lost.

use crate::link::bits::LineBits;

/// Fill repeats itself within so many bits.
const FILL_PERIOD: u64 = 32;

/// The stretch of line since the last frame.
#[derive(Default)]
pub struct Gap {
    /// Where the last frame's marker started, and where that frame ended.
    last: Option<(u64, u64)>,
    /// The last two distances between frames.
    distances: [u64; 2],
    scanned: u64,
    /// Bytes that were compared with the line a little before them, and those of them that differed.
    compared: u64,
    changed: u64,
    /// Whether a frame started in it, and then the line fell silent.
    pub has_marker: bool,
}

impl Gap {
    /// Takes in the line up to `end`.
    pub fn scan(&mut self, line: &LineBits, end: u64) {
        while self.scanned + FILL_PERIOD + 8 <= end {
            let bits = line.before(self.scanned + FILL_PERIOD + 8);
            self.changed += u64::from(bits as u8 != (bits >> FILL_PERIOD) as u8);
            (self.compared, self.scanned) = (self.compared + 1, self.scanned + 8);
        }
    }

    /// Whether it lies between two frames, and holds more than fill with a few errors.
    pub fn is_noisy(&self) -> bool {
        self.last.is_some() && 4 * self.changed > self.compared
    }

    /// Whether a marker that starts here follows the last frame directly.
    pub fn is_empty_at(&self, start: u64) -> bool {
        self.last.is_some_and(|(_, end)| end == start)
    }

    /// Ends the gap with a frame whose marker starts at `start`. Gives the frames that are missing in it: those that
    /// would keep the line's rhythm, unless only fill is there.
    pub fn end(&mut self, start: u64, end: u64) -> usize {
        let distance = self.last.map_or(0, |(last, _)| start - last);
        let [older, newer] = self.distances;
        let rhythms = [end - start, if older == newer { newer } else { 0 }];
        let rhythm = rhythms.into_iter().find(|&rhythm| distance > 0 && distance.is_multiple_of(rhythm));
        let missing =
            rhythm.filter(|_| self.is_noisy() || self.has_marker).map_or(0, |rhythm| distance / rhythm - 1);
        *self =
            Self { last: Some((start, end)), distances: [newer, distance], scanned: end, ..Self::default() };
        missing as usize
    }
}
