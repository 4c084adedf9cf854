//! The last resort when no word is clean: a preset's decoder may still be able to clean some.

use super::framing::MAX_DEPTH;
use super::search::{self, Match};
use super::{fits, is_idle, lens, Capture, Finding, Hints};
use crate::code::{dual_basis, Code, Symbol, PRESETS};
use crate::model::rates::theory::{log2_chance_within, log2_choose};
use crate::model::{FrameCodec, Reversal};

/// How many words each way of decoding is tried on.
const WORDS: usize = 24;

/// The code of words that a preset corrects more often than chance allows.
pub fn from_noisy_words(capture: &Capture, m: usize, hints: &Hints) -> Option<Finding> {
    let codes = PRESETS.iter().map(|preset| preset.code()).filter(|code| code.m() == m);
    let depths = || hints.interleave.map_or(1..=MAX_DEPTH, |depth| depth..=depth);
    codes.flat_map(|code| depths().map(move |depth| (code.clone(), depth))).find_map(|(code, depth)| {
        let frame_length = hints.n.unwrap_or(code.n()) * depth;
        let frames = capture.frames(frame_length);
        let fits = |frame: &&[Symbol]| fits(frame, depth, code.parity() + 1..=code.n());
        let usable: Vec<_> = frames.iter().copied().filter(fits).take(4 * WORDS / depth + 1).collect();
        let repaired = repair(&code, &search::sample(&usable, depth, WORDS))?;
        // The true code may have more roots than the preset that did the cleaning.
        let found = search::best_of(&lens::all(m, hints, true), |lens| {
            Some(Match {
                lens: lens.clone(),
                depth,
                frame_length,
                support: search::in_words(&repaired, lens)?,
            })
        })?;
        Finding::new(&found, &frames, hints)
    })
}

/// Those of `words` that `code` corrects, in whichever order and basis makes that beyond chance.
fn repair(code: &Code, words: &[Vec<Symbol>]) -> Option<Vec<Vec<Symbol>>> {
    let bases = [false, true].into_iter().filter(|&dual| !dual || dual_basis::check(code).is_ok());
    bases.filter(|_| !words.is_empty()).find_map(|dual| {
        let codec = FrameCodec::new(code, 1, dual);
        Reversal::ALL.into_iter().find_map(|reversal| {
            let (mut repaired, mut evidence) = (Vec::new(), 0.0);
            for mut word in words.iter().cloned() {
                reversal.apply(&mut word, code.m());
                let Some(changed) = codec.decode(&mut word, &[])[0] else { continue };
                reversal.apply(&mut word, code.m());
                if !is_idle(&word) && !repaired.contains(&word) {
                    evidence -= log2_chance_within(code, word.len(), changed);
                    repaired.push(word);
                }
            }
            (evidence - log2_choose(words.len(), repaired.len()) >= search::least_evidence(code.m()))
                .then_some(repaired)
        })
    })
}
