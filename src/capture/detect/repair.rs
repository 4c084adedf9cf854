//! The last resort when no word is clean: the decoder of a known code may still be able to clean some.

use super::basis::Basis;
use super::capture::{Capture, Cut};
use super::framing::best_start;
use super::hints::Hints;
use super::matches::Match;
use super::roots::{self, Support};
use super::settings::Settings;
use super::words::{fits, is_idle, sample};
use crate::capture::rates::theory::{log2_chance_within, log2_choose};
use crate::code::model::{deinterleave, FrameCodec, Reversal};
use crate::code::Symbol;

/// The deepest interleaving that is tried in a stream: one that starts with a frame, and any other.
pub const MAX_NOISY_DEPTH: usize = 16;
const MAX_UNALIGNED_DEPTH: usize = 5;
/// How many words each way of decoding is tried on, and how few if they are reversed.
const WORDS: usize = 24;
const REVERSED_WORDS: usize = 4;

/// The matches of words that a known code corrects more often than chance allows.
pub fn from_noisy_words(capture: &Capture, bases: &[Basis], hints: &Hints) -> Vec<Match> {
    let (known, mut matches) = (hints.known_codes(bases[0].field.m()), Vec::new());
    for settings in &known {
        let codec = &FrameCodec::new(&settings.code, 1, settings.dual_basis);
        for reversal in Reversal::ALL {
            let settings = Settings { reversal, ..settings.clone() };
            let Some(basis) = bases.iter().find(|basis| basis.key() == settings.basis()) else { continue };
            let search = NoisySearch { capture, settings, codec, basis, hints, codes: known.len() };
            matches.extend(hints.depths().find_map(|depth| search.at_depth(depth)));
        }
    }
    matches
}

/// The search with one of so many `codes`.
struct NoisySearch<'a> {
    capture: &'a Capture,
    settings: Settings,
    codec: &'a FrameCodec,
    basis: &'a Basis,
    hints: &'a Hints,
    codes: usize,
}

impl NoisySearch<'_> {
    fn at_depth(&self, depth: usize) -> Option<Match> {
        let Self { capture, settings: Settings { code, reversal, .. }, hints, .. } = self;
        if capture.frame_lengths.is_some() {
            return self.in_frames(depth, None);
        }
        let is_within = |limit| depth <= limit || hints.interleave.is_some();
        let aligned = is_within(MAX_NOISY_DEPTH)
            .then(|| self.in_frames(depth, Some(Cut::aligned(code.n() * depth))))?;
        if hints.is_aligned {
            return aligned;
        }
        // The places in the first frame, or in the first two if they are single words.
        let may_roam =
            is_within(MAX_UNALIGNED_DEPTH) && *reversal == Reversal::default() && !capture.is_unlikely;
        let mut places = (0..code.n() * depth.max(2)).step_by(depth).filter(|_| may_roam);
        let is_sure = |changed| log2_chance_within(code, code.n(), changed) < -12.0;
        let place = aligned
            .map(|_| 0)
            .or_else(|| places.find(|&at| self.decode_at(at, depth).is_some_and(is_sure)))?;
        self.in_frames(depth, Some(self.cut_near(place, depth)))
    }

    /// The cut with the fewest corrections near a place where a word decodes. A cyclic code corrects a
    /// slip as if it were errors, so decoding alone does not show the start.
    fn cut_near(&self, place: usize, depth: usize) -> Cut {
        const FRAMES: usize = 8;
        let (t, length) = (self.settings.code.t(), self.settings.code.n() * depth);
        let reach = ((t + 2) * depth).min(length / 2);
        let past_last_start = (self.capture.symbols.len() + depth + 1).saturating_sub(length);
        let mut scores = vec![0.0; length];
        for slot in (place + length - reach..=place + length + reach).map(|slot| slot % length) {
            let starts = (slot..past_last_start).step_by(length).take(FRAMES);
            let margins = starts.clone().filter_map(|start| Some(t + 1 - self.decode_at(start, depth)?));
            scores[slot] = margins.sum::<usize>() as f64 / starts.len().max(1) as f64;
        }
        best_start(&scores, depth, 0.3, |_| false)
    }

    fn in_frames(&self, depth: usize, cut: Option<Cut>) -> Option<Match> {
        let (code, is_plain) = (&self.settings.code, self.settings.reversal == Reversal::default());
        let mut frames = self.capture.frames(cut);
        frames.retain(|frame| fits(frame, depth, code.parity() + 1..=code.n()) && !is_idle(frame));
        frames.truncate(2 * WORDS / depth + 1);
        let mut words = sample(&frames, depth, if is_plain { WORDS } else { REVERSED_WORDS });
        let (tried, mut repaired, mut evidence) = (words.len(), Vec::new(), 0.0);
        for word in &mut words {
            if let Some(changed) = self.decode(word).filter(|_| !repaired.contains(&&word[..])) {
                evidence -= log2_chance_within(code, word.len(), changed);
                repaired.push(&word[..]);
            }
        }
        evidence -= log2_choose(tried, repaired.len());
        let layouts = Hints { n: Some(code.n()), ..self.hints.clone() }.layout_choices(code.m(), depth, cut);
        let choices = layouts.and(self.codes == 1, 1024 * self.codes).and(is_plain, Reversal::ALL.len());
        // The true code may have more roots than the one that did the cleaning.
        let shared =
            (evidence >= choices.needed()).then(|| roots::shared(&repaired, self.basis, |_| 0.0))??;
        let support = Support { evidence, ..shared };
        Some(Match { basis: self.basis.clone(), depth, cut, support, choice_bits: choices.bits })
    }

    /// The symbols changed in the word that starts at `place`.
    fn decode_at(&self, place: usize, depth: usize) -> Option<usize> {
        let last = place + (self.settings.code.n() - 1) * depth;
        self.decode(&mut deinterleave(self.capture.symbols.get(place..=last)?, depth, 0))
    }

    /// Corrects `word`, and gives the symbols changed.
    fn decode(&self, word: &mut [Symbol]) -> Option<usize> {
        let Settings { code, reversal, .. } = &self.settings;
        reversal.apply(word, code.m());
        let changed = self.codec.decode(word, &[])[0];
        reversal.apply(word, code.m());
        changed.filter(|_| !is_idle(word))
    }
}
