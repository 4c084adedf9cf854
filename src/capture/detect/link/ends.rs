//! The codes that the rows of a line may hold, and where their frames would end.

use std::cmp::Reverse;

use super::rows::{differences, Rows};
use crate::capture::detect::basis::Basis;
use crate::capture::detect::hints::Hints;
use crate::capture::detect::roots::{self, longest_runs, Support};
use crate::capture::detect::settings::{descriptions, Settings};
use crate::code::model::{deinterleave, Reversal};
use crate::code::{dual_basis, Symbol};

/// The depths that are tried for frames of any length.
pub const USUAL_DEPTHS: usize = 8;
const PAIRS: usize = 8;
/// A trial checks each code, so little evidence is needed here.
const NEEDED_BITS: f64 = 24.0;

/// Frames of a code, or of a shortened form of it, that end at an offset in each row.
#[derive(Clone, PartialEq)]
pub struct FrameEnd {
    pub settings: Settings,
    pub end: i64,
}

/// Frames from `start` on of each preset, or of the code that the hints spell out. They need no clean word.
pub fn of_known_codes(start: i64, hints: &Hints) -> Vec<FrameEnd> {
    let mut ends = Vec::new();
    for known in hints.line_widths().flat_map(|m| hints.known_codes(m)) {
        let interleaved =
            hints.depths().take(2 * USUAL_DEPTHS).map(|depth| Settings { depth, ..known.clone() });
        ends.extend(
            interleaved.map(|settings| FrameEnd { end: start + settings.frame_bits() as i64, settings }),
        );
    }
    ends
}

/// All that are worth a trial if the frames are known to start at `start`.
pub fn from_start(rows: &Rows, start: i64, hints: &Hints) -> Vec<FrameEnd> {
    let known = of_known_codes(start, hints);
    // CCSDS lets a link shorten its code, so that may also fill the row.
    let filling = known.iter().filter(|end| end.settings.code.poly() == dual_basis::POLY);
    let filling = filling.map(|end| FrameEnd { end: rows.spacing as i64, ..end.clone() }).collect();
    let found = |m| of_differences(rows, start, &hints.bases(m, hints.m.is_none() && m != 8), hints);
    let found = hints.line_widths().map(found).find(|ends| !ends.is_empty());
    [filling, known, found.unwrap_or_default()].concat()
}

/// The codes in `bases` that the XOR of two rows has, if a symbol starts at `start` and the rows agree up to there.
///
/// That XOR is zero over the marker and any fixed header, then the rest of a codeword, and then whatever lies between
/// frames. So it has the code's roots if it is cut off at the frame's end.
pub fn of_differences(rows: &Rows, start: i64, bases: &[Basis], hints: &Hints) -> Vec<FrameEnd> {
    let Some(field) = bases.first().map(|basis| &basis.field) else { return Vec::new() };
    let (m, mut ends) = (field.m(), Vec::new());
    let length = rows.spacing / m;
    let pairs = differences(&rows.sample(start, length, m, PAIRS));
    let first_difference = |pair: &Vec<Symbol>| pair.iter().position(|&symbol| symbol != 0);
    let mut firsts: Vec<_> = pairs.iter().filter_map(first_difference).collect();
    firsts.sort_unstable();
    // The median, since noise makes some rows differ sooner. Frames may differ in this one word alone.
    let Some(&first) = firsts.get(firsts.len() / 2) else { return ends };
    let least = length.div_ceil(field.order());
    let is_likely =
        |&depth: &usize| depth <= USUAL_DEPTHS || (least - 1..least + USUAL_DEPTHS).contains(&depth);
    for depth in hints.depths().filter(|depth| hints.interleave.is_some() || is_likely(depth)) {
        let words: Vec<_> = pairs.iter().map(|pair| deinterleave(pair, depth, first % depth)).collect();
        for (basis, (n, support)) in
            bases.iter().filter_map(|basis| Some((basis, codeword_prefix(&words, basis)?)))
        {
            // If few words differ, they may have a root more than their code.
            let spares = 0..=usize::from(support.independent < 3);
            for roots in spares.flat_map(|spare| support.roots.trimmed(spare, field.order())) {
                let all = descriptions(basis, roots, depth, hints.root_step).into_iter();
                let forwards = all.filter(|settings| settings.reversal == Reversal::default());
                let Some(settings) = forwards.min_by_key(Settings::rank) else { continue };
                // This word may be any of the frame's, so the others may end after it.
                let last = first % depth + (n - 1) * depth;
                let end =
                    |symbols| FrameEnd { settings: settings.clone(), end: start + (symbols * m) as i64 };
                ends.extend((last + 1..=last + depth).map(end));
            }
        }
    }
    let most = ends.iter().map(|end| end.settings.frame_parity()).max().unwrap_or(0);
    ends.retain(|end| 4 * end.settings.frame_parity() >= 3 * most);
    ends
}

/// The length at which the starts of `words` share most roots, and those roots.
fn codeword_prefix(words: &[Vec<Symbol>], basis: &Basis) -> Option<(usize, Support)> {
    /// A random word has about one root, and seldom more than this.
    const BY_CHANCE: usize = 4;
    let order = basis.field.order();
    let mut scores = vec![0; words.first()?.len().min(order)];
    for word in words {
        let mut sums = vec![0; order];
        // A zero changes no sum, and is no likely end of parity.
        for (position, &symbol) in word[..scores.len()].iter().enumerate().filter(|(_, &symbol)| symbol != 0)
        {
            basis.field.add_term(&mut sums, basis.element(symbol), position);
            let mut count = sums.iter().filter(|&&sum| sum == 0).count();
            if count > BY_CHANCE {
                let exponents: Vec<_> = (0..order).filter(|&exponent| sums[exponent] == 0).collect();
                count = longest_runs(&exponents, order).first().map_or(0, |run| run.count);
            }
            scores[position] += count * count;
        }
    }
    let n = 1 + (0..scores.len()).min_by_key(|&position| Reverse(scores[position]))?;
    let prefixes = words.iter().map(|word| &word[..n]).filter(|word| word.iter().any(|&symbol| symbol != 0));
    let prefixes: Vec<_> = prefixes.collect();
    let support =
        (scores[n - 1] > 5 * prefixes.len()).then(|| roots::shared(&prefixes, basis, |_| NEEDED_BITS))??;
    (support.roots.count > 1).then_some((n, support))
}
