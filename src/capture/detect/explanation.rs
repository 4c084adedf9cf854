//! The choice between a link and aligned words.

use super::capture::Capture;
use super::finding::Finding;
use super::inquiry::{detect, Verdict};
use super::link::{hidden_scrambler, masked_frames, HiddenScrambler, LinkFinding, LinkSearch, Mask};
use super::stream::Reach;

pub enum Explanation {
    Link(Box<LinkFinding>),
    Words(Box<Finding>, Option<HiddenScrambler>),
    /// With how far the search for words went.
    Nothing(Reach),
}

/// What explains a file best, given as `readings` of symbols and as the line of `links`.
///
/// A known marker is quick to find. Any other is looked for only if aligned words do not explain the file, since a
/// header that every frame starts with recurs just as a marker does.
pub fn explain(readings: &[Capture], links: &LinkSearch) -> Explanation {
    let mut known = links.known_marker();
    if let Some(link) = known.take_if(|link| 2 * link.received_bits() > links.line.end()) {
        return Explanation::Link(Box::new(link));
    }
    let verdict = detect(readings, links.hints);
    let words = if let Verdict::Found(finding) = &verdict { Some(&**finding) } else { None };
    if !words.is_some_and(Finding::is_settled) {
        let is_better = |link: &LinkFinding| beats(link, words);
        let marked = known.or_else(|| links.any_marker()).filter(is_better);
        let bare = || {
            let cut =
                words.into_iter().flat_map(|words| readings.iter().map(|capture| as_lines(words, capture)));
            cut.chain(readings.iter().cloned())
                .find_map(|capture| masked_frames(&capture, links.hints).filter(is_better))
        };
        let best = match marked {
            Some(link) if link.mask == Mask::Unknown => {
                bare().filter(|bare| bare.mask != Mask::Unknown).or(Some(link))
            }
            marked => marked.or_else(bare),
        };
        if let Some(link) = best {
            return Explanation::Link(Box::new(link));
        }
    }
    match verdict {
        Verdict::Found(finding) => {
            let hidden = readings.iter().find_map(|capture| hidden_scrambler(&finding, capture));
            Explanation::Words(finding, hidden)
        }
        Verdict::Nothing(reach) => Explanation::Nothing(reach),
    }
}

fn beats(link: &LinkFinding, words: Option<&Finding>) -> bool {
    if link.marker.is_none() && link.mask == Mask::Known(None) && link.reception.is_none() {
        // Only a start inside a byte is more than the search for words could find.
        return words.is_none() && !link.start.is_multiple_of(8);
    }
    let Some(Finding { settings, interleave, census, gap: None, .. }) = words else { return true };
    let is_stronger = link.settings.code.parity() * link.interleave > settings.code.parity() * interleave;
    // A marker that is taken for part of a word spoils it or is corrected, so clean words count for more.
    let decodes_more = link.reception.as_ref().is_some_and(|reception| {
        2 * reception.clean + reception.corrected >= 2 * (census.clean + census.idle) + census.corrected
    });
    is_stronger || decodes_more
}

fn as_lines(words: &Finding, capture: &Capture) -> Capture {
    let frames = words.full_frames(capture);
    let lengths = frames.iter().map(|frame| frame.len()).collect();
    Capture { symbols: frames.concat(), frame_lengths: Some(lengths), is_long_shot: false }
}
