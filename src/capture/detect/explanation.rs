//! The choice between a link and bare words.

use super::capture::Capture;
use super::code_search::find_code;
use super::coding::Channel;
use super::counts::WordCounts;
use super::finding::Finding;
use super::hints::Hints;
use super::link::{find_link, find_unmarked, Markers};
use super::settings::Mask;
use crate::code::Symbol;
use crate::link::LineBits;

/// What explains a file best, given as `readings` of symbols and as the bits of a `line`.
///
/// A known marker is quick to find. Any other is looked for only if bare words do not explain the file, since a
/// header that every frame starts with recurs just as a marker does.
pub fn explain(readings: &[Capture], line: &LineBits, hints: &Hints) -> Option<Finding> {
    let fills_line = |Finding { settings, counts, .. }: &Finding| {
        settings.mask != Mask::Unknown
            && (counts.good_frames > 1 || 2 * settings.frame_bits() as u64 > line.end())
    };
    if let Some(link) = find_link(line, hints, Markers::Known).filter(fills_line) {
        return Some(link);
    }
    let channel = Channel::new(line, None);
    if let Some(link) = channel.find_link(hints, Markers::Known) {
        return Some(link);
    }
    let words = find_code(readings, hints);
    if words.as_ref().is_some_and(Finding::is_settled) {
        return words;
    }
    let is_better = |link: &Finding| beats(link, words.as_ref());
    let is_known = |link: &Finding| link.settings.mask != Mask::Unknown;
    let marked = find_link(line, hints, Markers::Any).filter(is_better);
    if marked.as_ref().is_some_and(|marked| marked.settings.link().is_some()) {
        return marked;
    }
    let unmarked =
        readings.iter().filter_map(|capture| find_unmarked(capture, words.as_ref(), hints)).find(is_better);
    unmarked
        .clone()
        .filter(is_known)
        .or(marked)
        .or(unmarked)
        .or(words)
        .or_else(|| channel.find_link(hints, Markers::Any))
}

/// The same for a line of soft `values`, whose signs are its `bits`.
pub fn explain_soft(values: Vec<Symbol>, bits: &LineBits, hints: &Hints) -> Option<Finding> {
    let channel = Channel::new(bits, Some(values));
    [Markers::Known, Markers::Any].into_iter().find_map(|markers| {
        let plain = find_link(bits, hints, markers)
            .filter(|found| markers == Markers::Any || found.counts.most_decode());
        plain.or_else(|| channel.find_link(hints, markers))
    })
}

fn beats(link: &Finding, words: Option<&Finding>) -> bool {
    let Finding { settings, layout, counts, .. } = link;
    if settings.marker.is_none() && settings.mask == Mask::NONE && layout.gap == 0 {
        // These are bare words too. Only a start inside a symbol is more than the search for words could find.
        return words.is_none() && layout.bit_offset > 0;
    }
    // A marker that is taken for part of a word spoils it or is corrected, so clean words count for more.
    let merit = |counts: &WordCounts| 2 * (counts.clean + counts.idle) + counts.corrected;
    words.filter(|words| words.layout.gap == 0).is_none_or(|words| {
        settings.frame_parity() > words.settings.frame_parity()
            || words.counts.is_miscut()
            || merit(counts) + usize::from(settings.link().is_some()) > merit(&words.counts)
    })
}
