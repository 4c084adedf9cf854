//! The search for bare words: the order in which the readings of a file are tried, and when to stop.

use std::ops::ControlFlow;

use super::basis::Basis;
use super::capture::{Capture, Cut};
use super::check::check;
use super::finding::Finding;
use super::hints::Hints;
use super::matches::{self, Match};
use super::plainness::look_for_scrambler;
use super::repair;
use super::stream::StreamSearch;
use super::words::spread_out;
use crate::code::model::Reversal;
use crate::code::WIDTHS;

/// The code that explains one of `readings` best.
pub fn find_code(readings: &[Capture], hints: &Hints) -> Option<Finding> {
    let mut search = CodeSearch { hints, findings: Vec::new() };
    let _ = search.run(readings);
    Finding::best(&search.findings).cloned()
}

/// Its steps break off once a finding is convincing.
struct CodeSearch<'a> {
    hints: &'a Hints,
    findings: Vec<Finding>,
}

impl CodeSearch<'_> {
    fn run(&mut self, readings: &[Capture]) -> ControlFlow<()> {
        let hints = self.hints;
        let attempts: Vec<_> = readings.iter().flat_map(|capture| with_bases(capture, hints)).collect();
        for (capture, bases) in &attempts {
            match capture.frame_lengths {
                Some(_) => self.weigh(capture, matches::in_frames(capture, None, bases, hints))?,
                None => self.search_stream(capture, bases)?,
            }
        }
        for (capture, bases) in &attempts {
            self.weigh(capture, repair::from_noisy_words(capture, bases, hints))?;
        }
        let mut likely = attempts.iter().filter(|(capture, _)| !capture.is_unlikely);
        likely.try_for_each(|(capture, bases)| self.search_zeros_after(capture, bases))
    }

    /// Looks for lines that lack zeros between their message and their parity. A full-length code is cyclic, so with
    /// the parity moved to the front, the zeros lead and the line is a shortened codeword of the usual kind.
    fn search_zeros_after(&mut self, capture: &Capture, bases: &[Basis]) -> ControlFlow<()> {
        const MOST_PARITY: usize = 64;
        const SAMPLE: usize = 8;
        let (lines, depth, order) =
            (capture.frames(None), self.hints.interleave.unwrap_or(1), bases[0].field.order());
        let bases: Vec<_> = bases.iter().filter(|basis| basis.is_common || order < 64).cloned().collect();
        let hints = &Hints { n: Some(order), interleave: Some(depth), ..self.hints.clone() };
        for parity in self.hints.parity().map_or(2..=MOST_PARITY, |parity| parity..=parity).step_by(2) {
            let rotate = |line: &&[_]| {
                let (message, parity) = line.split_at(line.len().saturating_sub(parity * depth));
                [parity, message].concat()
            };
            let rotated = |count| Capture::of_frames(spread_out(&lines, count).map(rotate).collect());
            for found in matches::in_frames(&rotated(SAMPLE), None, &bases, hints) {
                let Some(mut finding) = check(&found, &rotated(lines.len()), hints) else { continue };
                if finding.settings.code.parity() == parity
                    && finding.settings.reversal == Reversal::default()
                {
                    finding.layout.zeros_after = true;
                    self.findings.push(Finding { alternatives: Vec::new(), ..finding });
                }
            }
            self.weigh(capture, Vec::new())?;
        }
        ControlFlow::Continue(())
    }

    fn search_stream(&mut self, capture: &Capture, bases: &[Basis]) -> ControlFlow<()> {
        let hints = self.hints;
        let mut search = StreamSearch::new(capture, bases, hints);
        while let Some(matches) = search.next_matches() {
            let known = self.findings.len();
            self.weigh(capture, matches)?;
            if self.findings.len() > known {
                search.hurry();
            }
        }
        // One deep frame has no words in a row.
        let common: Vec<_> = bases.iter().filter(|basis| basis.is_common).cloned().collect();
        let whole = Cut::aligned(capture.symbols.len().max(1));
        self.weigh(capture, search.refine(matches::in_frames(capture, Some(whole), &common, hints), 0))?;
        // With a given length, words that are too weak to be a candidate may still be evidence enough.
        let depths = hints.depths().take(repair::MAX_NOISY_DEPTH);
        let cuts = depths.filter_map(|depth| Some((depth, Cut::aligned(hints.n? * depth))));
        let at_depth = |(depth, cut)| matches::at_depths(capture, Some(cut), bases, hints, vec![depth]);
        self.weigh(capture, cuts.flat_map(at_depth).collect())
    }

    fn weigh(&mut self, capture: &Capture, matches: Vec<Match>) -> ControlFlow<()> {
        let findings = matches.iter().filter_map(|found| check(found, capture, self.hints));
        self.findings.extend(findings.map(|finding| look_for_scrambler(finding, capture)));
        match Finding::best(&self.findings) {
            Some(best) if best.is_convincing() => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }
}

/// A reading with the bases of each width that its symbols may have. No list is empty.
fn with_bases<'a>(capture: &'a Capture, hints: &'a Hints) -> impl Iterator<Item = (&'a Capture, Vec<Basis>)> {
    let width = capture.width();
    // So few parity symbols may all lack the top bit.
    let is_tiny = capture.frame_lengths.as_ref().is_some_and(|lengths| lengths.len() <= 2);
    let widest = hints.m.unwrap_or(width + usize::from(is_tiny)).min(*WIDTHS.end());
    (hints.m.unwrap_or(0).max(width)..=widest)
        .map(move |m| (capture, hints.bases(m, capture.is_unlikely || m > width && hints.m.is_none())))
        .filter(|(_, bases)| !bases.is_empty())
}
