//! A link, checked by receiving the whole line with it.

use super::fit::{Fit, Mask};
use super::recurrence::first_dvb_sync;
use super::rows::Rows;
use crate::capture::detect::link::Framing;
use crate::capture::detect::settings::Settings;
use crate::code::model::Reversal;
use crate::code::Code;
use crate::link::{LineBits, ModelReceiver};
use crate::link::{LineFormat, Link, Marker};

#[derive(Clone, Debug)]
pub struct LinkFinding {
    pub settings: Settings,
    pub interleave: usize,
    /// `None` for frames that follow each other directly.
    pub marker: Option<Marker>,
    pub mask: Mask,
    pub inverted: bool,
    /// The bits before the first whole frame, or its marker.
    pub start: u64,
    /// How many markers were seen.
    pub sightings: usize,
    /// `None` if no receiver takes this line.
    pub reception: Option<Reception>,
    /// Other links under which the same words decode, to other messages.
    pub alternatives: Vec<Framing>,
}

/// What a receiver makes of the line.
#[derive(Clone, Debug)]
pub struct Reception {
    pub framing: Framing,
    pub frames: usize,
    pub clean: usize,
    pub corrected: usize,
    pub failed: usize,
    inverted: bool,
}

impl Reception {
    fn new(line: &LineBits, framing: Framing, settings: &Settings, depth: usize) -> Option<Self> {
        let link = match framing {
            Framing::Marked { marker, scrambler } => Link::marked(marker, scrambler),
            Framing::Dvb => Link::dvb(),
        };
        let format = LineFormat::new(&link, &settings.code, depth, 0).ok()?;
        let (mut receiver, bytes) = (ModelReceiver::new(&format, settings.dual_basis), line.end() / 8);
        let mut frames = receiver.receive(&line.symbols(0, bytes as usize, 8), 8);
        frames.extend(receiver.receive(&line.symbols(8 * bytes, line.end() as usize % 8, 1), 1));
        let (last, state) = receiver.finish();
        frames.extend(last);
        let count = |is: fn(&Option<usize>) -> bool| {
            frames.iter().flat_map(|frame| &frame.words).filter(|word| is(word)).count()
        };
        (count(Option::is_some) > 0).then(|| Self {
            framing,
            frames: frames.len(),
            clean: count(|word| *word == Some(0)),
            corrected: count(|word| *word > Some(0)),
            failed: count(Option::is_none),
            inverted: state.inverted,
        })
    }
}

impl LinkFinding {
    /// From the best of `fits`, and those that are as good.
    pub(super) fn new(rows: &Rows, fits: &[Fit]) -> Option<Self> {
        let (fit, others) = fits.split_first()?;
        let framing = |fit: &Fit| match fit.mask {
            Mask::Known(scrambler) => Some(Framing::Marked { marker: fit.marker(rows)?, scrambler }),
            Mask::Unknown => None,
        };
        let (marker, period) = (fit.marker(rows), rows.period as u64);
        let first = rows.anchors.first()?;
        let (start, inverted) = (first.at as i64 + fit.placing.offset, first.inverted != fit.is_flipped);
        // Noise may have hidden the first markers from the search.
        let is_there = |start: &u64| {
            marker.is_none_or(|marker| {
                let bits = rows.line.before(start + marker.bits() as u64);
                marker.wrong_digits(if inverted { !bits } else { bits }, false)
                    <= marker.tolerances().expected
            })
        };
        let start = u64::try_from(start).unwrap_or(start.rem_euclid(period as i64) as u64);
        let earlier = std::iter::successors(start.checked_sub(period), |start| start.checked_sub(period));
        Some(Self {
            settings: fit.settings.clone(),
            interleave: fit.depth,
            marker,
            mask: fit.mask,
            inverted,
            start: earlier.take_while(is_there).last().unwrap_or(start),
            sightings: rows.anchors.len(),
            reception: framing(fit)
                .and_then(|framing| Reception::new(rows.line, framing, &fit.settings, fit.depth)),
            alternatives: others.iter().filter_map(framing).collect(),
        })
    }

    /// The bits of the words that a receiver decodes.
    pub fn received_bits(&self) -> u64 {
        let words = self.reception.as_ref().map_or(0, |reception| reception.clean + reception.corrected);
        (words * self.settings.code.n() * self.settings.code.m()) as u64
    }

    pub(super) fn dvb(line: &LineBits, code: Code) -> Option<Self> {
        let start = first_dvb_sync(line)?;
        let settings = Settings { code, dual_basis: false, reversal: Reversal::default() };
        let reception = Reception::new(line, Framing::Dvb, &settings, 1)?;
        // Words that were never interleaved have their sync bytes in the same places, and all of them fail.
        (reception.clean + reception.corrected > reception.failed / 8).then(|| Self {
            settings,
            interleave: 1,
            marker: None,
            mask: Mask::Known(None),
            inverted: reception.inverted,
            start,
            sightings: reception.frames,
            reception: Some(reception),
            alternatives: Vec::new(),
        })
    }
}
