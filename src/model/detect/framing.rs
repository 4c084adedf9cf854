//! The search for the frame length of a stream that starts with a frame.
//!
//! Running sums are kept for every prefix of the stream. A stretch has α^j as a root where the sums at
//! its two ends agree, so trying a length costs comparisons and no arithmetic.

use super::lens::Lens;
use super::roots::{self, Support};
use super::search::{self, Match};
use super::{is_idle, Hints};
use crate::code::Symbol;

/// The deepest interleaving that is tried without a hint.
pub const MAX_DEPTH: usize = 16;
/// How many frames are looked at for each length, at the likeliest depth and at the others.
const MAX_FRAMES: usize = 100;
const MAX_DEEPER_FRAMES: usize = 32;

/// The best match in `stream` at any frame length that the hints allow.
pub fn in_stream(stream: &[Symbol], lens: &Lens, hints: &Hints) -> Option<Match> {
    let depths = hints.interleave.map_or(1..=MAX_DEPTH, |depth| depth..=depth);
    let guesses = depths.zip(1..).filter_map(|(depth, rank)| best_length(stream, depth, rank, lens, hints));
    let (length, _) =
        guesses.reduce(|best, next| if next.1.evidence > best.1.evidence { next } else { best })?;
    // Several frames in a row are a codeword too, so the true length may be any divisor.
    search::most_redundant((2..=length).rev().filter(|part| length % part == 0).filter_map(|part| {
        let hints =
            Hints { interleave: hints.n.map(|n| (part / n).max(1)).or(hints.interleave), ..hints.clone() };
        search::in_frames(&stream.chunks_exact(part).collect::<Vec<_>>(), lens, &hints)
    }))
}

/// The frame length at which the first words of frames of `depth` words best share roots.
fn best_length(
    stream: &[Symbol],
    depth: usize,
    rank: usize,
    lens: &Lens,
    hints: &Hints,
) -> Option<(usize, Support)> {
    let order = lens.field.order();
    let first_words: Vec<Symbol> = stream.iter().step_by(depth).copied().collect();
    let idle_lead = first_words.iter().position(|&symbol| symbol != first_words[0])?;
    let max_frames = if rank == 1 { MAX_FRAMES } else { MAX_DEEPER_FRAMES };
    let budget =
        (lens.symbol_budget / rank).max(if lens.is_common { 2 * order } else { 0 }).min(max_frames * order);
    let start = idle_lead.saturating_sub(order);
    let end = first_words.len().min(idle_lead + budget);

    let mut sums = vec![0; order];
    sums.reserve((end - start) * order);
    for (position, &symbol) in first_words[start..end].iter().enumerate() {
        sums.extend_from_within(position * order..);
        lens.accumulate(&mut sums[(position + 1) * order..], symbol, position);
    }
    let sums_before = |position: usize| &sums[(position - start) * order..][..order];

    // Among so many lengths, a lone root is no lead.
    let least_roots = if hints.n.is_some() { 1 } else { 2 };
    let support_at = |n: usize| {
        let mut examined = 0;
        let mut words = Vec::new();
        for from in (idle_lead / n..end / n).take(max_frames).map(|frame| frame * n) {
            let word = &first_words[from..from + n];
            if !is_idle(word) {
                let roots = roots::agreements(sums_before(from), sums_before(from + n));
                examined += 1;
                if roots.len() >= least_roots {
                    words.push((search::without_outer_zeros(word), roots));
                }
            }
        }
        let with_repeats = words.len();
        words.sort_unstable();
        words.dedup();
        examined -= with_repeats - words.len();
        let root_sets: Vec<_> = words.into_iter().map(|(_, roots)| roots).collect();
        roots::best_supported(&lens.field, &root_sets, examined)
    };
    // Choosing the length uses up evidence too.
    let least_evidence = search::least_evidence(lens.field.m()) + lens.field.m() as f64;
    // A lone word that ends in zeros fits several lengths. The file's own length is the tie-breaker.
    let merit = |(length, support): &(usize, Support)| {
        support.evidence + f64::from(stream.len().is_multiple_of(*length))
    };
    (hints.n.map_or(3..=order, |n| n..=n.min(order)))
        .filter_map(|n| Some((n * depth, support_at(n)?)))
        .filter(|(_, support)| support.roots.count >= least_roots && support.evidence >= least_evidence)
        .max_by(|a, b| merit(a).total_cmp(&merit(b)))
}
