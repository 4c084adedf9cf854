//! The codes that the rows of a line may hold.

use std::ops::Range;

use super::rows::{differences, without_outliers, Rows};
use crate::capture::detect::capture::Capture;
use crate::capture::detect::hints::{allows, Hints, MAX_DEPTH};
use crate::capture::detect::lenses;
use crate::capture::detect::repair::known_codes;
use crate::capture::detect::search::{self, Match};
use crate::capture::detect::settings::{descriptions, with_length, Settings};
use crate::capture::detect::words::sample;
use crate::code::model::Reversal;
use crate::code::{dual_basis, Symbol, WIDTHS};

/// The widths that are searched unless one is given, the likeliest first.
const SEARCHED_WIDTHS: [usize; 7] = [8, 10, 4, 5, 6, 7, 9];
/// How many depths are searched, from the least at which the words are short enough for their field.
const SEARCHED_DEPTHS: usize = 12;
const WORDS: usize = 8;

/// A code, or any shortened form of it unless it `is_exact`.
#[derive(Clone)]
pub struct Candidate {
    pub settings: Settings,
    depth: Option<usize>,
    is_exact: bool,
}

impl Candidate {
    /// The codes and depths that make a frame of so many `bits`.
    pub fn filling(&self, bits: usize, hints: &Hints) -> Vec<(Settings, usize)> {
        let (code, m) = (&self.settings.code, self.settings.code.m());
        let with_depth = |depth: usize| {
            let n = bits / m / depth;
            let is_whole = n * m * depth == bits && (n == code.n() || n < code.n() && !self.is_exact);
            let code = with_length(code, is_whole.then_some(n)?)?;
            (allows(hints.n, n) && hints.agree_with(&code))
                .then(|| (Settings { code, ..self.settings.clone() }, depth))
        };
        hints.depths().filter(|&depth| allows(self.depth, depth)).filter_map(with_depth).collect()
    }
}

/// The presets, or the code that the hints spell out. They need no clean word. CCSDS allows its code to be shortened.
pub fn known(hints: &Hints, with_virtual_fill: bool) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for code in WIDTHS.filter(|&m| allows(hints.m, m)).flat_map(|m| known_codes(m, hints)) {
        let has_dual = code.poly() == dual_basis::POLY;
        for dual_basis in
            [false, true].into_iter().filter(|&dual| allows(hints.dual_basis, dual) && (has_dual || !dual))
        {
            let settings = Settings { code: code.clone(), dual_basis, reversal: Reversal::default() };
            candidates.push(Candidate { settings, depth: None, is_exact: !(with_virtual_fill && has_dual) });
        }
    }
    candidates
}

/// The codes of the differences between rows, outside the stretch that is `constant`, and an offset at which a
/// symbol ends. That may be a few bits into the stretch, unless it `is_marker`.
pub fn of_differences(
    rows: &Rows,
    constant: &Range<i64>,
    is_marker: bool,
    hints: &Hints,
) -> Option<(Vec<Candidate>, i64)> {
    let widths = hints.m.map_or(SEARCHED_WIDTHS.to_vec(), |m| vec![m]);
    // Every place for a symbol's end is worth a search only at a likely width.
    let phases = |m: usize| match (is_marker, m == 8 || hints.m.is_some()) {
        (true, _) => 0..1,
        (false, true) => 0..m,
        (false, false) => 0..2,
    };
    let mut trials: Vec<(usize, usize)> =
        widths.iter().flat_map(|&m| phases(m).map(move |phase| (phase, m))).collect();
    trials.sort_by_key(|&(phase, _)| phase);
    trials.into_iter().find_map(|(phase, m)| {
        let end = constant.start + phase as i64;
        let length = ((end + rows.period as i64 - constant.end) as usize).div_ceil(m);
        let frames = rows.frames(end + rows.period as i64 - (length * m) as i64, length, m, WORDS);
        let mut versions = vec![differences(&frames), differences(&without_outliers(&frames))];
        versions.dedup();
        // A word of these has lost any constant symbols at its ends, so its length tells nothing.
        let word_hints = Hints { n: None, k: None, interleave: Some(1), ..hints.clone() };
        let lenses = lenses::all(m, hints, hints.m.is_none() && (m != 8 || phase > 0));
        let least = length.div_ceil((1 << m) - 1);
        let depths =
            hints.depths().filter(|&depth| depth >= least && 3 * depth <= length && least <= MAX_DEPTH);
        let mut matches = Vec::new();
        for depth in depths.take(SEARCHED_DEPTHS) {
            let some_words = |frames: &Vec<Vec<Symbol>>| {
                sample(&frames.iter().map(Vec::as_slice).collect::<Vec<_>>(), depth, WORDS)
            };
            let words: Vec<_> = versions.iter().flat_map(some_words).collect();
            let lengths = words.iter().map(Vec::len).collect();
            let capture =
                Capture { symbols: words.concat(), frame_lengths: Some(lengths), is_long_shot: false };
            matches.extend(
                search::in_frames(&capture, None, &lenses, &word_hints)
                    .into_iter()
                    .map(|found| Match { depth, ..found }),
            );
        }
        let protection = |found: &Match| found.support.roots.count * found.depth;
        let most = matches.iter().map(protection).max()?;
        let strong = matches.iter().filter(|found| 4 * protection(found) >= 3 * most);
        Some((strong.flat_map(|found| described(found, hints)).collect(), end))
    })
}

/// The code of a match. If few words differ, they may have a root more than their code, so also those with one less.
fn described(found: &Match, hints: &Hints) -> Vec<Candidate> {
    let spare = 0..=usize::from(found.support.independent < 3);
    let runs = spare.flat_map(|spare| found.support.roots.trimmed(spare, found.lens.field.order()));
    let likeliest = runs.filter_map(|roots| {
        let all = descriptions(&found.lens, roots, hints.root_step).into_iter();
        all.filter(|settings| settings.reversal == Reversal::default()).min_by_key(Settings::rank)
    });
    likeliest.map(|settings| Candidate { settings, depth: Some(found.depth), is_exact: false }).collect()
}
