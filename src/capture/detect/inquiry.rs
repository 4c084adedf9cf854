//! The order in which the readings of a file are searched, and when to stop.

use std::ops::ControlFlow;

use super::capture::{Capture, Cut};
use super::finding::Finding;
use super::hints::Hints;
use super::lens::Lens;
use super::lenses;
use super::repair;
use super::search::{self, Match};
use super::stream::{Reach, StreamSearch};
use crate::code::WIDTHS;

/// What came of a search.
#[derive(Debug)]
pub enum Verdict {
    Found(Box<Finding>),
    /// With how far the likeliest reading that shows no frames was searched.
    Nothing(Reach),
}

/// The code that explains one of `readings` best.
pub fn detect(readings: &[Capture], hints: &Hints) -> Verdict {
    let mut inquiry = Inquiry { hints, findings: Vec::new(), reach: None };
    let _ = inquiry.search(readings);
    match Finding::best(&inquiry.findings) {
        Some(finding) => Verdict::Found(Box::new(finding.clone())),
        None => Verdict::Nothing(inquiry.reach.unwrap_or(Reach::ALL)),
    }
}

struct Inquiry<'a> {
    hints: &'a Hints,
    findings: Vec<Finding>,
    reach: Option<Reach>,
}

impl Inquiry<'_> {
    /// Breaks off once a finding is convincing.
    fn search(&mut self, readings: &[Capture]) -> ControlFlow<()> {
        let attempts: Vec<_> = readings.iter().flat_map(|capture| views(capture, self.hints)).collect();
        for (capture, lenses) in &attempts {
            match capture.frame_lengths {
                Some(_) => self.weigh(capture, search::in_frames(capture, None, lenses, self.hints))?,
                None => self.search_stream(capture, lenses)?,
            }
        }
        attempts.iter().try_for_each(|(capture, lenses)| {
            self.weigh(capture, repair::from_noisy_words(capture, lenses, self.hints))
        })
    }

    fn search_stream(&mut self, capture: &Capture, lenses: &[Lens]) -> ControlFlow<()> {
        let hints = self.hints;
        let mut search = StreamSearch::new(capture, lenses, hints);
        while let Some(matches) = search.next() {
            let known = self.findings.len();
            self.weigh(capture, matches)?;
            if self.findings.len() > known {
                search.hurry();
            }
        }
        self.reach.get_or_insert(search.reach());
        // One deep frame has no words in a row.
        let common: Vec<_> = lenses.iter().filter(|lens| lens.is_common).cloned().collect();
        let whole =
            search::in_frames(capture, Some(Cut::aligned(capture.symbols.len().max(1))), &common, hints);
        self.weigh(capture, search.refine(whole, 0))?;
        // With a given length, words that are too weak to be a lead may still be evidence enough.
        let depths = hints.depths().take(repair::MAX_NOISY_DEPTH);
        let cuts = depths.filter_map(|depth| Some((depth, Cut::aligned(hints.n? * depth))));
        let at_depth = |(depth, cut)| {
            search::in_frames(capture, Some(cut), lenses, &Hints { interleave: Some(depth), ..hints.clone() })
        };
        self.weigh(capture, cuts.flat_map(at_depth).collect())
    }

    fn weigh(&mut self, capture: &Capture, matches: Vec<Match>) -> ControlFlow<()> {
        self.findings.extend(matches.iter().filter_map(|found| Finding::new(found, capture, self.hints)));
        match Finding::best(&self.findings) {
            Some(best) if best.is_convincing() => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }
}

/// A reading with the lenses of each width that its symbols may have.
fn views<'a>(capture: &'a Capture, hints: &'a Hints) -> impl Iterator<Item = (&'a Capture, Vec<Lens>)> {
    let width = capture.width();
    // So few parity symbols may all lack the top bit.
    let is_tiny = capture.frame_lengths.as_ref().is_some_and(|lengths| lengths.len() <= 2);
    let widest = hints.m.unwrap_or(width + usize::from(is_tiny)).min(*WIDTHS.end());
    (hints.m.unwrap_or(0).max(width)..=widest).map(move |m| {
        (capture, lenses::all(m, hints, capture.is_long_shot || m > width && hints.m.is_none()))
    })
}
