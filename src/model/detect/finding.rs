//! From a run of roots to settings that a user can type, checked by decoding the capture with them.

use super::lens::{is_common, mirror};
use super::search::Match;
use super::{allows, fits, is_idle, Hints};
use crate::code::{gcd, Code, Preset, Symbol, PRESETS};
use crate::model::frames::deinterleave;
use crate::model::{FrameCodec, Reversal};

/// One way to describe a capture's words.
#[derive(Clone, Debug)]
pub struct Settings {
    pub code: Code,
    pub dual_basis: bool,
    pub reversal: Reversal,
}

impl Settings {
    /// The presets that have this code, perhaps in the other basis.
    pub fn presets(&self) -> impl Iterator<Item = &'static Preset> + '_ {
        relatives(&self.code).filter(|preset| preset.parameters.0 == self.code.n())
    }

    /// The shortest preset of which this code is a shortened form.
    pub fn parent(&self) -> Option<&'static Preset> {
        relatives(&self.code).min_by_key(|preset| preset.parameters.0)
    }

    /// Whether the roots are where people usually put them.
    fn has_usual_roots(&self) -> bool {
        self.code.root_step() == 1 && self.code.first_root() <= 1 || self.parent().is_some()
    }

    /// Whether anyone would have designed this: a rare field and a reversal together are too far-fetched.
    fn is_plausible(&self) -> bool {
        self.has_usual_roots() && (is_common(self.code.poly()) || self.reversal == Reversal::default())
    }

    /// Lower is likelier.
    fn rank(&self) -> impl Ord {
        let reversals = u8::from(self.reversal.bits) + u8::from(self.reversal.symbols);
        let is_preset = self.presets().next().is_some();
        let is_rare_field = !is_common(self.code.poly());
        (!is_preset, !self.has_usual_roots(), reversals > 0, is_rare_field, reversals, self.code.root_step())
    }
}

/// The presets with the same field and roots as `code`, and words at least as long.
fn relatives(code: &Code) -> impl Iterator<Item = &'static Preset> + '_ {
    PRESETS.iter().filter(|preset| {
        let (n, k, poly, first_root, root_step) = preset.parameters;
        n >= code.n()
            && (n - k, poly, first_root, root_step)
                == (code.parity(), code.poly(), code.first_root(), code.root_step())
    })
}

/// A capture's code, and how its words fare with it.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The likeliest settings.
    pub settings: Settings,
    /// Other plausible settings. They accept the same words, but find other messages in them.
    pub alternatives: Vec<Settings>,
    pub interleave: usize,
    pub variable_length: bool,
    /// Codewords that are one symbol over and over, usually zero.
    pub idle_words: usize,
    pub clean_words: usize,
    pub corrected_words: usize,
    pub failed_words: usize,
}

impl Finding {
    /// `None` if no description of the roots agrees with the hints.
    pub(super) fn new(found: &Match, frames: &[&[Symbol]], hints: &Hints) -> Option<Self> {
        let depth = found.depth;
        // A file may stop anywhere, so an uneven last frame is no sign of anything.
        let is_cut = frames.last()?.len() % depth != 0;
        let frames = &frames[..frames.len() - usize::from(is_cut)];
        // Every description accepts the same words, so any will do to measure the frames.
        let unshortened = descriptions(found, hints.root_step).into_iter().next()?;
        let census = Census::take(&unshortened, depth, frames);
        let (last, others) = frames.split_last()?;
        let variable_length =
            last.len() > census.longest || others.iter().any(|frame| frame.len() != census.longest);

        let fit_length = |settings: Settings| {
            let seen = Settings { code: with_length(&settings.code, census.longest / depth)?, ..settings };
            let from_hints = hints.n.or(hints.k.map(|k| k + seen.code.parity()));
            let from_preset = seen.parent().filter(|_| variable_length).map(|preset| preset.parameters.0);
            let n = from_hints.or(from_preset).unwrap_or(seen.code.n());
            Some(Settings { code: with_length(&seen.code, n).filter(|_| n >= seen.code.n())?, ..seen })
        };
        let mut candidates: Vec<_> = descriptions(found, hints.root_step)
            .into_iter()
            .filter_map(fit_length)
            .filter(|settings| agrees(&settings.code, hints))
            .collect();
        candidates.sort_by_key(Settings::rank);
        let mut candidates = candidates.into_iter();
        let settings = candidates.next()?;
        Some(Self {
            variable_length: variable_length || settings.code.n() * depth > census.longest,
            alternatives: candidates.filter(Settings::is_plausible).collect(),
            settings,
            interleave: depth,
            idle_words: census.idle,
            clean_words: census.clean,
            corrected_words: census.corrected,
            failed_words: frames.len() * depth - census.idle - census.clean - census.corrected,
        })
    }
}

fn agrees(code: &Code, hints: &Hints) -> bool {
    // Symbols that sum to zero do so in every field, and much that is no code has such a checksum.
    let is_checksum = code.parity() == 1 && code.first_root() == 0;
    hints.k.map_or(!is_checksum, |k| k == code.k())
        && allows(hints.poly, code.poly())
        && allows(hints.first_root.map(|root| root % code.field().order()), code.first_root())
        && allows(hints.root_step, code.root_step())
}

fn with_length(code: &Code, n: usize) -> Option<Code> {
    Code::new(n, n.checked_sub(code.parity())?, code.poly(), code.first_root(), code.root_step()).ok()
}

/// Every full-length code and reversal that has the roots found.
fn descriptions(found: &Match, hinted_step: Option<usize>) -> Vec<Settings> {
    let (lens, roots) = (&found.lens, found.support.roots);
    let order = lens.field.order();
    // A lone root has any step.
    let step = hinted_step.filter(|&step| roots.count == 1 && step < order && gcd(step, order) == 1);
    let step = step.unwrap_or(roots.step);
    let mut all = Vec::new();
    for reversal in
        Reversal::ALL.into_iter().filter(|reversal| !lens.dual_basis || reversal.bits == lens.mirrored)
    {
        let mirrors_field = reversal.bits && !lens.dual_basis;
        let poly = if mirrors_field { mirror(lens.field.poly()) } else { lens.field.poly() };
        let sign = if mirrors_field == reversal.symbols { 1 } else { order - 1 };
        // The run can be walked from either end.
        for (start, step) in [(roots.start, step), (roots.start + step * (roots.count - 1), order - step)] {
            let (start, step) = (sign * (start % order) % order, sign * step % order);
            let first_root = (0..order).find(|root| root * step % order == start);
            let code =
                first_root.and_then(|root| Code::new(order, order - roots.count, poly, root, step).ok());
            all.extend(code.map(|code| Settings { code, dual_basis: lens.dual_basis, reversal }));
        }
    }
    all
}

/// The words that decode, by kind.
#[derive(Default)]
struct Census {
    idle: usize,
    clean: usize,
    corrected: usize,
    /// The longest frame in which one did.
    longest: usize,
}

impl Census {
    fn take(unshortened: &Settings, depth: usize, frames: &[&[Symbol]]) -> Self {
        let code = &unshortened.code;
        let codec = FrameCodec::new(code, 1, unshortened.dual_basis);
        let mut census = Self::default();
        for frame in frames.iter().filter(|frame| fits(frame, depth, code.parity() + 1..=code.n())) {
            for mut word in (0..depth).map(|index| deinterleave(frame, depth, index)) {
                unshortened.reversal.apply(&mut word, code.m());
                match codec.decode(&mut word, &[])[0] {
                    None => continue,
                    Some(0) if is_idle(&word) => census.idle += 1,
                    Some(0) => census.clean += 1,
                    Some(_) => census.corrected += 1,
                }
                census.longest = census.longest.max(frame.len());
            }
        }
        census
    }
}
