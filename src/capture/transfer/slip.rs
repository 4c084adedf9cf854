//! Noticing a file that is out of frame.
//!
//! A full-length code is cyclic: a frame that is read a few symbols early or late is a rotated codeword
//! with wrong symbols at one end. It is corrected without complaint, to the wrong data.

use crate::capture::rates::theory::log2_choose;
use crate::code::Code;

/// Frames are judged this many at a time, so that a slip in mid-file shows too.
const FRAMES: usize = 16;
/// How seldom random errors may crowd at one end for that to be a sign.
const LOG2_CHANCE: f64 = -23.0;

pub struct SlipWatch {
    length: usize,
    /// The longest slip that is corrected. Zero for a shortened code, which fails instead.
    reach: usize,
    /// The corrected positions of each frame that is yet to be judged.
    frames: Vec<Vec<usize>>,
    first_word: usize,
    warning: Option<String>,
}

impl SlipWatch {
    pub fn new(code: &Code, depth: usize) -> Self {
        let reach = if code.n() == code.field().order() { code.t() * depth } else { 0 };
        Self { length: code.n() * depth, reach, frames: Vec::new(), first_word: 0, warning: None }
    }

    /// Notes a whole frame that decoded and is not idle, which starts with word `word`.
    pub fn see(&mut self, word: usize, corrected: &[usize]) {
        if self.frames.is_empty() {
            self.first_word = word;
        }
        self.frames.push(corrected.to_vec());
        if self.frames.len() == FRAMES {
            self.judge();
        }
    }

    pub fn finish(mut self) -> Option<String> {
        self.judge();
        self.warning
    }

    fn judge(&mut self) {
        let ends = [("first", false), ("last", true)].into_iter();
        let mut crowded = ends.filter_map(|(end, is_last)| Some((end, self.crowded_zone(is_last)?)));
        if let Some((end, zone)) = self.warning.is_none().then(|| crowded.next()).flatten() {
            self.warning = Some(format!(
                "from word {} on, nearly every frame was corrected in the same places, its {end} {zone} symbol(s), \
                 so the file may be out of frame and the output wrong; `rsfec detect` finds the --skip",
                self.first_word
            ));
        }
        self.frames.clear();
    }

    /// How many symbols at one end hold corrections in three frames of four, and far more than their share.
    fn crowded_zone(&self, is_last: bool) -> Option<usize> {
        let distance = |&position: &usize| if is_last { self.length - position } else { position + 1 };
        let mut distances: Vec<_> = self.frames.iter().flatten().map(distance).collect();
        distances.sort_unstable();
        let nearest: Vec<_> =
            self.frames.iter().filter_map(|frame| frame.iter().map(distance).min()).collect();
        let zones = distances.iter().copied().zip(1..).take_while(|&(zone, _)| zone <= self.reach);
        let in_most_frames = |&(zone, _): &(usize, usize)| {
            4 * nearest.iter().filter(|&&near| near <= zone).count() >= 3 * self.frames.len()
        };
        let log2_chance = |(zone, hits): (usize, usize)| {
            (
                zone,
                log2_choose(distances.len(), hits) + hits as f64 * (zone as f64 / self.length as f64).log2(),
            )
        };
        let (zone, chance) =
            zones.filter(in_most_frames).map(log2_chance).min_by(|a, b| a.1.total_cmp(&b.1))?;
        (chance < LOG2_CHANCE).then_some(zone)
    }
}
