//! A link, checked by receiving the whole line with it.

use super::rows::Rows;
use super::trial::Trial;
use crate::capture::detect::counts::WordCounts;
use crate::capture::detect::finding::{Finding, Layout};
use crate::capture::detect::settings::{Mask, Settings};
use crate::link::{LineBits, LineFormat, Marker, ModelReceiver, Source};

/// From the first of `trials`. The others are as good.
pub fn of_trials(rows: &Rows, trials: &[Trial]) -> Option<Finding> {
    let (Trial { start, settings, is_flipped, .. }, others) = trials.split_first()?;
    let (m, offset) = (settings.code.m(), start - settings.marker.map_or(0, Marker::bits) as i64);
    let (first, hit) = rows.hits.iter().find_map(|hit| Some((hit.at.checked_add_signed(offset)?, hit)))?;
    let frames = settings.mask.remove(&rows.frames(*start, settings.frame_length(), m), *is_flipped, m);
    let mut counts = WordCounts::take(settings, &frames);
    if settings.mask != Mask::Unknown && settings.marker.is_some() {
        // A frame that the receiver misses has not decoded, unless it is idle.
        let received = receive(rows.line, settings).map(|finding| finding.counts).unwrap_or_default();
        counts = WordCounts { frames: received.frames.max(counts.frames - counts.idle_frames), ..received };
    }
    let gap = if settings.marker.is_some() { 0 } else { (rows.spacing - settings.frame_bits()).div_ceil(m) };
    let layout = Layout { gap, ..layout(first, m, hit.inverted != *is_flipped) };
    let alternatives = others.iter().map(|other| other.settings.clone()).collect();
    Some(Finding { alternatives, ..Finding::new(settings.clone(), counts, layout) })
}

/// What a receiver makes of the line. `None` if it finds no frame, or no receiver has these settings.
pub fn receive(line: &LineBits, settings: &Settings) -> Option<Finding> {
    let format = LineFormat::new(&settings.link()?, &settings.code, settings.depth, 0).ok()?;
    let (mut receiver, bytes) = (ModelReceiver::new(&format.into(), settings.dual_basis), line.end() / 8);
    let mut frames = receiver.receive(&line.symbols(0, bytes as usize, 8), 8);
    frames.extend(receiver.receive(&line.symbols(8 * bytes, line.end() as usize % 8, 1), 1));
    let (last, state) = receiver.finish();
    frames.extend(last);
    // A receiver that locks on a marker in the payload corrects the slip at one end of each frame.
    let has_whole_ends = |Source { received, corrected, .. }: &Source| {
        (received.first(), received.last()) == (corrected.first(), corrected.last())
    };
    let good = || frames.iter().filter(|frame| frame.is_good());
    let has_slipped =
        good().filter(|frame| !has_whole_ends(&frame.source)).count() > 1.max(3 * good().count() / 4);
    let good_frames = if has_slipped { 0 } else { good().count() };
    let mut counts = WordCounts { frames: frames.len(), good_frames, ..WordCounts::default() };
    frames.iter().flat_map(|frame| &frame.words).for_each(|&changed| counts.add(changed));
    let layout = layout(frames.first()?.source.start, settings.code.m(), state.inverted);
    Some(Finding::new(settings.clone(), counts, layout))
}

fn layout(first_bit: u64, m: usize, inverted: bool) -> Layout {
    Layout { skip: first_bit as usize / m, bit_offset: first_bit as usize % m, inverted, ..Layout::default() }
}
