//! Frames that are read from the wrong place.
//!
//! A full-length code is cyclic, so a frame that is read a few symbols early or late is corrected to a rotated codeword.
//! The corrections then put at one end of the frame what lies just beyond its other end. Read from the right place, it
//! would need fewer.

use super::reading::{GoodFrame, Reading, DECISIVE_BITS};
use crate::code::Symbol;
use crate::link::Scrambler;

pub struct OtherStart {
    sequence: Vec<Symbol>,
    /// The longest shift that the code corrects.
    reach: usize,
    /// Corrections that a shift has to save, beyond the one burst of its own length that chance can explain.
    margin: usize,
    last: Option<LastFrame>,
    /// For frames that start 1, 2, … symbols later than they were read, and as many earlier.
    later: Vec<Saving>,
    earlier: Vec<Saving>,
    objection: Option<String>,
}

/// The ends of a frame, descrambled.
#[derive(Default)]
struct LastFrame {
    origin: Origin,
    received_head: Vec<Symbol>,
    corrected_head: Vec<Symbol>,
    received_tail: Vec<Symbol>,
}

#[derive(Clone, Copy, Default)]
struct Origin {
    word: usize,
    position: u64,
}

/// The corrections that a shift would have saved since the last frame that spoke against it.
#[derive(Clone, Copy, Default)]
struct Saving {
    corrections: usize,
    since: Origin,
}

impl OtherStart {
    pub fn new(reading: &Reading) -> Self {
        let (reach, m) = ((reading.code.t() * reading.depth).min(reading.frame_length()), reading.code.m());
        Self {
            sequence: Scrambler::sequence(reading.scrambler, reading.frame_length(), m),
            reach,
            margin: DECISIVE_BITS.div_ceil(m),
            last: None,
            later: vec![Saving::default(); reach],
            earlier: vec![Saving::default(); reach],
            objection: None,
        }
    }

    pub fn see(&mut self, frame: &GoodFrame) {
        let (length, last) = (self.sequence.len(), self.last.take());
        if frame.received.len() != length || self.objection.is_some() {
            return;
        }
        let origin = Origin { word: frame.first_word, position: frame.position };
        if let Some((last, lead)) = last.as_ref().zip(frame.lead) {
            self.compare(last, lead, frame, origin);
        }
        let mut ends = last.unwrap_or_default();
        ends.origin = origin;
        frame.received[..self.reach].clone_into(&mut ends.received_head);
        frame.corrected[..self.reach].clone_into(&mut ends.corrected_head);
        frame.received[length - self.reach..].clone_into(&mut ends.received_tail);
        self.last = Some(ends);
    }

    /// Tries each shift on the `last` frame's start, and on this `frame`'s end.
    fn compare(&mut self, last: &LastFrame, lead: &[Symbol], frame: &GoodFrame, origin: Origin) {
        let (length, sequence) = (self.sequence.len(), &self.sequence);
        let end = length - self.reach;
        // Nearly always, no shift has saved anything yet, and there is nothing to save.
        if last.received_head == last.corrected_head
            && frame.received[end..] == frame.corrected[end..]
            && self.later.iter().chain(&self.earlier).all(|saving| saving.corrections == 0)
        {
            return;
        }
        let head = |symbols: &[Symbol]| on_line(symbols.iter().zip(sequence).take(self.reach));
        let tail =
            |symbols: &[Symbol]| on_line(symbols.iter().rev().zip(sequence.iter().rev()).take(self.reach));
        let (next_head, last_tail) = (head(frame.received), tail(&last.received_tail));
        let (behind, before) = (lead.iter().chain(&next_head), lead.iter().rev().chain(&last_tail));
        save(&mut self.later, &head(&last.received_head), &head(&last.corrected_head), behind, last.origin);
        save(&mut self.earlier, &tail(frame.received), &tail(frame.corrected), before, origin);

        let period = (length + lead.len()) as u64;
        let objection = |(shift, Origin { word, .. }): (u64, Origin), side: &str, skip: u64| {
            format!(
                "from word {word} on, the frames start {shift} symbol(s) {side} than they were read, so their \
                 messages are wrong; --skip {skip} reads them from their start"
            )
        };
        if let Some(found @ (shift, since)) = self.decisive(&self.later) {
            self.objection = Some(objection(found, "later", since.position + shift));
        } else if let Some(found @ (shift, since)) = self.decisive(&self.earlier) {
            // A file's first frame has none before it to compare with, so the slip shows a frame late.
            let skip = since.position.saturating_sub(shift);
            self.objection =
                Some(objection(found, "earlier", if skip < 2 * period { skip % period } else { skip }));
        }
    }

    /// The shortest of the shifts that save the most, if that is beyond chance.
    fn decisive(&self, savings: &[Saving]) -> Option<(u64, Origin)> {
        let shifts =
            savings.iter().enumerate().filter(|(index, saving)| saving.corrections > index + self.margin);
        let (index, saving) = shifts.rev().max_by_key(|(_, saving)| saving.corrections)?;
        Some((index as u64 + 1, saving.since))
    }

    pub fn objection(self) -> Option<String> {
        self.objection
    }
}

fn on_line<'a>(symbols: impl Iterator<Item = (&'a Symbol, &'a Symbol)>) -> Vec<Symbol> {
    symbols.map(|(symbol, mask)| symbol ^ mask).collect()
}

/// Counts for each shift the corrections at one end of a frame, less those that the symbols `beyond` it would need.
fn save<'a>(
    savings: &mut [Saving],
    received: &[Symbol],
    corrected: &[Symbol],
    beyond: impl Iterator<Item = &'a Symbol>,
    origin: Origin,
) {
    let (mut needed, mut instead) = (0, 0);
    for (((saving, received), corrected), beyond) in
        savings.iter_mut().zip(received).zip(corrected).zip(beyond)
    {
        needed += usize::from(received != corrected);
        instead += usize::from(beyond != corrected);
        let since = if saving.corrections == 0 { origin } else { saving.since };
        *saving = Saving { corrections: (saving.corrections + needed).saturating_sub(instead), since };
    }
}
