//! The last resort when no word is clean: the decoder of a known code may still be able to clean some.

use super::capture::{Capture, Cut};
use super::framing::best_start;
use super::hints::{allows, Hints};
use super::lens::{mirror, Lens};
use super::roots::{self, Support};
use super::search::Match;
use super::settings::with_length;
use super::words::{fits, is_idle, sample};
use crate::capture::rates::theory::{log2_chance_within, log2_choose};
use crate::code::model::{deinterleave, FrameCodec, Reversal};
use crate::code::{dual_basis, Code, Symbol, PRESETS};

/// The deepest interleaving that is tried in a stream: one that starts with a frame, and any other.
pub const MAX_NOISY_DEPTH: usize = 16;
const MAX_UNALIGNED_DEPTH: usize = 5;
/// How many words each way of decoding is tried on, and how few if they are reversed.
const WORDS: usize = 24;
const REVERSED_WORDS: usize = 4;

/// One way to decode words.
struct Trial {
    code: Code,
    codec: FrameCodec,
    dual_basis: bool,
    reversal: Reversal,
}

impl Trial {
    /// Corrects `word`, and gives the symbols changed.
    fn decode(&self, word: &mut [Symbol]) -> Option<usize> {
        self.reversal.apply(word, self.code.m());
        let changed = self.codec.decode(word, &[])[0];
        self.reversal.apply(word, self.code.m());
        changed.filter(|_| !is_idle(word))
    }

    /// The symbols changed in the word that starts at `place`.
    fn decode_at(&self, stream: &[Symbol], place: usize, depth: usize) -> Option<usize> {
        self.decode(&mut deinterleave(stream.get(place..=place + (self.code.n() - 1) * depth)?, depth, 0))
    }

    /// The cut with the fewest corrections near a place where a word decodes. A cyclic code corrects a
    /// slip as if it were errors, so decoding alone does not show the start.
    fn cut_near(&self, stream: &[Symbol], place: usize, depth: usize) -> Cut {
        const FRAMES: usize = 8;
        let (t, length) = (self.code.t(), self.code.n() * depth);
        let reach = ((t + 2) * depth).min(length / 2);
        let mut scores = vec![0.0; length];
        for slot in (place + length - reach..=place + length + reach).map(|slot| slot % length) {
            let starts =
                (slot..(stream.len() + depth + 1).saturating_sub(length)).step_by(length).take(FRAMES);
            let margins: Vec<_> =
                starts.map(|start| t + 1 - self.decode_at(stream, start, depth).unwrap_or(t + 1)).collect();
            scores[slot] = margins.iter().sum::<usize>() as f64 / margins.len().max(1) as f64;
        }
        best_start(&scores, depth, 0.3, |_| false)
    }

    /// A place in the first frame, or the first two if they are single words, at which a word decodes, and hardly by chance.
    fn foothold(&self, stream: &[Symbol], depth: usize) -> Option<usize> {
        let n = self.code.n();
        let is_sure = |changed| log2_chance_within(&self.code, n, changed) < -12.0;
        (0..n * if depth == 1 { 2 } else { 1 })
            .map(|index| index * depth)
            .find(|&place| self.decode_at(stream, place, depth).is_some_and(is_sure))
    }

    /// The different words that it corrects, and the evidence in that.
    fn repair(&self, words: &[Vec<Symbol>]) -> (Vec<Vec<Symbol>>, f64) {
        let tried =
            words.len().min(if self.reversal == Reversal::default() { WORDS } else { REVERSED_WORDS });
        let (mut repaired, mut evidence) = (Vec::new(), 0.0);
        for mut word in words[..tried].iter().cloned() {
            if let Some(changed) = self.decode(&mut word).filter(|_| !repaired.contains(&word)) {
                evidence -= log2_chance_within(&self.code, word.len(), changed);
                repaired.push(word);
            }
        }
        evidence -= log2_choose(tried, repaired.len());
        (repaired, evidence)
    }

    fn is_seen_by(&self, lens: &Lens) -> bool {
        let (poly, bits) = (self.code.poly(), self.reversal.bits);
        lens.key()
            == if self.dual_basis {
                (poly, true, bits)
            } else {
                (if bits { mirror(poly) } else { poly }, false, false)
            }
    }
}

/// The presets of width `m`, or the code that the hints spell out.
pub fn known_codes(m: usize, hints: &Hints) -> Vec<Code> {
    if let Hints { n: Some(n), k: Some(k), poly: Some(poly), first_root: Some(root), root_step, .. } = *hints
    {
        return Code::new(n, k, poly, root, root_step.unwrap_or(1)).into_iter().collect();
    }
    let mut codes = Vec::new();
    for code in PRESETS.iter().map(|preset| preset.code()).filter(|code| code.m() == m) {
        let code = with_length(&code, hints.n.unwrap_or(code.n()));
        let code = code.filter(|code| allows(hints.poly, code.poly()) && !codes.contains(code));
        codes.extend(code);
    }
    codes
}

/// The matches of words that a known code corrects more often than chance allows.
pub fn from_noisy_words(capture: &Capture, lenses: &[Lens], hints: &Hints) -> Vec<Match> {
    let Some(m) = lenses.first().map(|lens| lens.field.m()) else { return Vec::new() };
    let codes = known_codes(m, hints);
    let mut matches = Vec::new();
    for code in &codes {
        for dual_basis in [false, true].into_iter().filter(|&dual| !dual || dual_basis::check(code).is_ok()) {
            let codec = FrameCodec::new(code, 1, dual_basis);
            for reversal in Reversal::ALL {
                let trial = Trial { code: code.clone(), codec: codec.clone(), dual_basis, reversal };
                let Some(lens) = lenses.iter().find(|lens| trial.is_seen_by(lens)) else { continue };
                let search = NoisySearch { capture, trial, lens, hints, codes: codes.len() };
                matches.extend(hints.depths().find_map(|depth| search.at_depth(depth)));
            }
        }
    }
    matches
}

struct NoisySearch<'a> {
    capture: &'a Capture,
    trial: Trial,
    lens: &'a Lens,
    hints: &'a Hints,
    /// How many codes are tried.
    codes: usize,
}

impl NoisySearch<'_> {
    fn at_depth(&self, depth: usize) -> Option<Match> {
        let Self { capture, trial, hints, .. } = self;
        if capture.frame_lengths.is_some() {
            return self.in_frames(depth, None);
        }
        let is_within = |limit| depth <= limit || hints.interleave.is_some();
        if !is_within(MAX_NOISY_DEPTH) {
            return None;
        }
        let aligned = self.in_frames(depth, Some(Cut::aligned(trial.code.n() * depth)));
        if hints.is_aligned {
            return aligned;
        }
        let may_roam =
            is_within(MAX_UNALIGNED_DEPTH) && trial.reversal == Reversal::default() && !capture.is_long_shot;
        let place =
            aligned.map(|_| 0).or_else(|| may_roam.then(|| trial.foothold(&capture.symbols, depth))?)?;
        self.in_frames(depth, Some(trial.cut_near(&capture.symbols, place, depth)))
    }

    fn in_frames(&self, depth: usize, cut: Option<Cut>) -> Option<Match> {
        let Trial { code, reversal, .. } = &self.trial;
        let usable = self
            .capture
            .frames(cut)
            .into_iter()
            .filter(|frame| fits(frame, depth, code.parity() + 1..=code.n()));
        let frames: Vec<_> = usable.filter(|frame| !is_idle(frame)).take(2 * WORDS / depth + 1).collect();
        let (repaired, evidence) = self.trial.repair(&sample(&frames, depth, WORDS));
        let choices =
            (Hints { n: Some(code.n()), ..self.hints.clone() }.layout_choices(code.m(), depth, cut))
                .and(self.codes == 1, 1024 * self.codes)
                .and(*reversal == Reversal::default(), Reversal::ALL.len());
        if evidence < choices.needed() {
            return None;
        }
        // The true code may have more roots than the one that did the cleaning.
        let repaired: Vec<_> = repaired.iter().map(Vec::as_slice).collect();
        let support = Support { evidence, ..roots::shared(&repaired, self.lens, |_| 0.0)? };
        Some(Match { lens: self.lens.clone(), depth, cut, support, choice_bits: choices.bits })
    }
}
