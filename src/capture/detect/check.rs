//! From a match to a finding: naming its code, and decoding the capture with it.

use std::cmp::Reverse;

use super::capture::{Capture, Cut};
use super::counts::WordCounts;
use super::finding::{Finding, Layout};
use super::framing::Section;
use super::hints::{allows, Hints};
use super::matches::Match;
use super::roots::Roots;
use super::settings::{descriptions, Settings};
use super::stream::candidate_of;
use super::words::{fill_ends_at, sample};
use crate::code::Symbol;

/// Roots beside the generator's that have no more bits of evidence than this may be there by chance.
const DOUBTFUL_BITS: usize = 16;
/// A match with a greater log2 chance than this has only just passed.
const NARROW_PASS: f64 = -64.0;

/// `None` if no code with the roots `found` agrees with the hints, or if they are only a pattern in the data.
pub fn check(found: &Match, capture: &Capture, hints: &Hints) -> Option<Finding> {
    let (skip, frames) = whole_frames(found, capture);
    let mut finding = likeliest_code(found, &frames, hints)?;
    let (counts, roots) = (&finding.counts, found.support.roots.count);
    let log2_chance = (found.choice_bits - found.support.evidence).min(0.0);
    // The chance holds for random symbols, and repetitive data fits a code more easily. There, a code that only just
    // passed must decode nearly every word, unless it is a preset.
    let is_narrow = log2_chance > NARROW_PASS && !finding.settings.is_preset() && !finding.is_convincing();
    let is_pattern = roots <= 2 && 8 * counts.clean <= counts.busy() || is_narrow && capture.is_repetitive();
    if counts.clean + counts.corrected == 0 || is_pattern && hints.k.is_none() {
        return None;
    }
    let layout = &mut finding.layout;
    layout.skip = skip;
    if let Some(Cut { length, slack, .. }) = found.cut {
        layout.slack = slack;
        // Backwards, a fixed header is at the end, and the last start that fits is the true one.
        if finding.settings.reversal.symbols && skip > 0 {
            (layout.skip, layout.slack) = ((skip + slack.1) % length, (slack.0 + slack.1, 0));
        }
        if 2 * counts.clean <= counts.busy() && roots > 2 {
            let candidate = candidate_of(found, &capture.symbols, skip);
            layout.gap = Section::around(&candidate, &capture.symbols).gap(length).unwrap_or(0);
        }
    }
    Some(Finding { log2_chance: Some(log2_chance), ..finding })
}

/// If few words differ, they may share a root more than their code has. Then the likelier code is the answer.
fn likeliest_code(found: &Match, frames: &[&[Symbol]], hints: &Hints) -> Option<Finding> {
    let (m, order) = (found.basis.field.m(), found.basis.field.order());
    let bits_per_root = found.support.independent * m;
    let findings: Vec<_> = (0..=DOUBTFUL_BITS / bits_per_root.max(1))
        .flat_map(|spare| found.support.roots.trimmed(spare, order))
        .filter(|roots| {
            allows(hints.parity(), roots.count) && (hints.k.is_some() || roots.is_evidence(order))
        })
        .filter_map(|roots| with_roots(found, roots, frames, hints))
        .collect();
    let merit = |settings: &Settings| {
        settings.code.parity() * bits_per_root
            + settings.familiarity()
            + 2 * usize::from(settings.code.parity().is_multiple_of(2))
            + 4 * m * usize::from(parity_follows_fill(settings, frames))
    };
    let mut best = findings.iter().min_by_key(|finding| Reverse(merit(&finding.settings)))?.clone();
    let others = findings.into_iter().map(|other| other.settings);
    best.alternatives.extend(others.filter(|other| other.code.parity() > best.settings.code.parity()));
    best.may_have_stray_root =
        bits_per_root < DOUBTFUL_BITS && hints.k.is_none() && best.settings.familiarity() == 0;
    Some(best)
}

fn with_roots(found: &Match, roots: Roots, frames: &[&[Symbol]], hints: &Hints) -> Option<Finding> {
    let descriptions = descriptions(&found.basis, roots, found.depth, hints.root_step);
    // Every description accepts the same words, so any will do to measure the frames.
    let counts = WordCounts::take(descriptions.first()?, frames);
    let ((last, others), longest) = (frames.split_last()?, counts.longest);
    let lengths_vary = last.len() > longest || others.iter().any(|frame| frame.len() != longest);
    let fit_length = |settings: &Settings| {
        let seen = settings.with_length(longest / found.depth)?;
        let from_hints = hints.n.or(hints.k.map(|k| k + seen.code.parity()));
        let from_preset = seen.parent().filter(|_| lengths_vary).map(|preset| preset.parameters.0);
        let n = from_hints.or(from_preset).unwrap_or(seen.code.n());
        // Only lines can show where a shorter frame ends.
        let is_long_enough = n == seen.code.n() || n > seen.code.n() && found.cut.is_none();
        seen.with_length(n).filter(|settings| is_long_enough && hints.agree_with(&settings.code))
    };
    let mut fitting: Vec<_> = descriptions.iter().filter_map(fit_length).collect();
    fitting.sort_by_key(Settings::rank);
    let (settings, others) = fitting.split_first()?;
    let layout =
        Layout { variable_length: lengths_vary || settings.frame_length() > longest, ..Layout::default() };
    let alternatives = others.iter().filter(|other| other.is_plausible()).cloned().collect();
    Some(Finding { alternatives, ..Finding::new(settings.clone(), counts, layout) })
}

/// Whether most messages end in fill, right up to the parity. With a wrong k, they hardly would.
fn parity_follows_fill(Settings { code, depth, reversal, .. }: &Settings, frames: &[&[Symbol]]) -> bool {
    const WORDS: usize = 16;
    let mut words = sample(frames, *depth, WORDS);
    words.iter_mut().for_each(|word| reversal.apply(word, code.m()));
    let filled = words.iter().filter(|word| fill_ends_at(word, word.len().saturating_sub(code.parity())));
    2 * filled.count() > words.len()
}

/// The symbols to pass over, and the frames after them.
fn whole_frames<'a>(found: &Match, capture: &'a Capture) -> (usize, Vec<&'a [Symbol]>) {
    let mut frames = capture.frames(found.cut);
    // A file may stop anywhere, so an uneven last frame is no sign of anything.
    frames.pop_if(|last| last.len() % found.depth != 0);
    if let (None, [first, second, others @ .., _]) = (found.cut, &frames[..]) {
        // Nor is a first line that is only the end of a frame.
        let is_odd = first.len() < second.len() && others.iter().all(|frame| frame.len() == second.len());
        let decodes = |settings: &Settings| {
            let counts = WordCounts::take(settings, &frames[..1]);
            counts.clean > 0 && counts.failed + counts.doubtful == 0
        };
        if is_odd
            && !descriptions(&found.basis, found.support.roots, found.depth, None)
                .first()
                .is_some_and(decodes)
        {
            return (frames.remove(0).len(), frames);
        }
    }
    (found.cut.map_or(0, |cut| cut.skip), frames)
}
