//! The search for roots and interleaving depth in frames of known length.

use std::slice;

use super::basis::Basis;
use super::capture::{Capture, Cut};
use super::hints::Hints;
use super::roots::{self, Support};
use super::window::Candidate;
use super::words::{self, fits, is_idle, spread_out};
use crate::code::{gcd, Symbol};

/// More words than this add nothing but time.
const MAX_WORDS: usize = 256;

/// Roots that are beyond chance, and how to see them.
#[derive(Clone)]
pub struct Match {
    pub basis: Basis,
    pub depth: usize,
    /// `None` for the frames that the file shows.
    pub cut: Option<Cut>,
    pub support: Support,
    /// log2 of how many matches were as likely to be tried.
    pub choice_bits: f64,
}

impl Match {
    /// Whether the match is too strong to be a code's chance trace in a wrong basis. A few of its roots can show there,
    /// and many if the field is small.
    fn rules_out_other_bases(&self) -> bool {
        self.support.roots.count > 3
            && self.basis.field.m() >= 8
            && (self.support.share > 0.5 || self.support.evidence > 128.0)
    }
}

/// Words of a capture's frames, taken at one depth.
struct Interleaving {
    depth: usize,
    words: Vec<Vec<Symbol>>,
    /// The share of the frames that fit this depth.
    share: f64,
}

impl Interleaving {
    /// The same match, if its words are each several of these, interleaved. That needs no new evidence.
    fn split(&self, found: &Match) -> Option<Match> {
        const WORDS: usize = 16;
        let (parts, order) = (self.depth / found.depth, found.basis.field.order());
        if parts < 2 || !self.depth.is_multiple_of(found.depth) || gcd(parts, order) != 1 {
            return None;
        }
        let roots = found.support.roots.raised(parts, order);
        let has_roots = |word: &&Vec<Symbol>| {
            word.len() > roots.count && roots.are_among(&found.basis.roots_of(word), order)
        };
        let share = spread_out(&self.words, WORDS).filter(has_roots).count() as f64
            / self.words.len().min(WORDS) as f64;
        let support = Support { roots, share, ..found.support };
        (share > 0.5).then(|| Match { depth: self.depth, support, ..found.clone() })
    }
}

/// The matches in the frames of `cut`, at any depth that the hints allow, without those that are far
/// behind. All `bases` have one width.
pub fn in_frames(capture: &Capture, cut: Option<Cut>, bases: &[Basis], hints: &Hints) -> Vec<Match> {
    at_depths(capture, cut, bases, hints, hints.depths().collect())
}

/// The same for a cut that came from a candidate. Other bases are tried only if the candidate holds.
pub fn around_candidate(
    capture: &Capture,
    cut: Cut,
    candidate: &Candidate,
    bases: &[Basis],
    hints: &Hints,
) -> Vec<Match> {
    let mut depths: Vec<_> = hints.depths().collect();
    depths.sort_by_key(|&depth| depth != candidate.depth);
    let own = at_depths(capture, Some(cut), slice::from_ref(&candidate.basis), hints, depths.clone());
    if own.is_empty() || own.iter().any(Match::rules_out_other_bases) {
        return own;
    }
    at_depths(capture, Some(cut), bases, hints, depths)
}

/// Earlier `depths` get more effort.
pub fn at_depths(
    capture: &Capture,
    cut: Option<Cut>,
    bases: &[Basis],
    hints: &Hints,
    depths: Vec<usize>,
) -> Vec<Match> {
    let Some(field) = bases.first().map(|basis| &basis.field) else { return Vec::new() };
    let longest_word = hints.n.unwrap_or(usize::MAX).min(field.order());
    let mut frames = capture.frames(cut);
    frames.retain(|frame| !is_idle(frame));
    let interleaving = |depth| {
        let usable: Vec<_> =
            frames.iter().copied().filter(|frame| fits(frame, depth, 2..=longest_word)).collect();
        let (words, share) =
            (words::sample(&usable, depth, MAX_WORDS), usable.len() as f64 / frames.len() as f64);
        (!words.is_empty()).then_some(Interleaving { depth, words, share })
    };
    let interleavings: Vec<_> = depths.into_iter().filter_map(interleaving).collect();

    let least_words = if field.m() <= 8 { 8 } else { 3 };
    let mut matches = Vec::new();
    for basis in bases {
        for (Interleaving { depth, words, share }, rank) in interleavings.iter().zip(1..) {
            let affordable = (basis.symbol_budget / (rank * rank) / words[0].len()).max(least_words);
            let words: Vec<_> = spread_out(words, affordable).map(Vec::as_slice).collect();
            let choices = |roots| hints.choices(basis, roots, *depth, cut);
            let Some(support) = roots::shared(&words, basis, |roots| choices(roots).needed()) else {
                continue;
            };
            if hints.k.is_none() && !support.roots.is_evidence(field.order()) {
                continue;
            }
            let choice_bits = choices(support.roots).bits;
            let found = Match { basis: basis.clone(), depth: *depth, cut, support, choice_bits };
            let deeper = interleavings
                .iter()
                .filter_map(|interleaving| Some((interleaving.split(&found)?, interleaving.share)));
            matches.extend(deeper.chain([(found.clone(), *share)]));
        }
        if matches.iter().any(|(found, _)| found.rules_out_other_bases()) {
            break;
        }
    }
    // The share of all symbols that the roots make parity, but for a constant factor.
    let redundancy = |(found, share): &(Match, f64)| {
        share * found.support.share * (found.support.roots.count * found.depth) as f64
    };
    let most = matches.iter().map(redundancy).fold(0.0, f64::max);
    matches.retain(|entry| redundancy(entry) > 0.6 * most);
    matches.into_iter().map(|(found, _)| found).collect()
}
