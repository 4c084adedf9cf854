//! The order in which markers, and the frames behind them, are tried.

use std::ops::Range;
use std::slice;

use super::ends::{self, FrameEnd, USUAL_DEPTHS};
use super::finding::{of_trials, receive};
use super::recurrence;
use super::rows::{Hit, Rows};
use super::trial::Trial;
use crate::capture::detect::capture::Capture;
use crate::capture::detect::finding::Finding;
use crate::capture::detect::hints::{allows, Hints};
use crate::capture::detect::plainness::{gain, DECISIVE};
use crate::capture::detect::settings::{Mask, Settings};
use crate::code::Code;
use crate::link::{LineBits, Link, Marker, Overrides, Scrambler, Standard, STANDARDS};

/// How many patterns of each length are tried as part of a marker, and around each, how many constant stretches.
const PATTERNS: usize = 3;
const RUNS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Markers {
    /// Those of the standard links, or the one that was given.
    Known,
    /// Also any bits that recur. That takes longer.
    Any,
}

/// The link that a `line` carries.
pub fn find_link(line: &LineBits, hints: &Hints, markers: Markers) -> Option<Finding> {
    let known = behind_known_marker(line, hints);
    let known =
        known.or_else(|| STANDARDS.iter().find_map(|standard| of_fixed_format(line, standard, hints)));
    known.or_else(|| (markers == Markers::Any).then(|| behind_any_marker(line, hints))?)
}

/// The known marker if it recurs, the bits from one to the next, and any scrambler without which the frames are much
/// plainer. That much can be said without a code.
pub fn find_uncoded(line: &LineBits, hints: &Hints) -> Option<(Marker, usize, Option<Scrambler>)> {
    let marker = hints.marking().0;
    let rows = recurrence::of_marker(line, marker);
    let frames = rows.sample(marker.bits() as i64, rows.spacing.saturating_sub(marker.bits()) / 8, 8, 16);
    let scrambler = hints.scramblers().flatten().find(|&scrambler| gain(&frames, scrambler, 8) > DECISIVE);
    (rows.hits.len() > 2 && !marker.is_short()).then_some((marker, rows.spacing, scrambler))
}

/// A standard link that leaves nothing to choose, so that its receiver is the test.
fn of_fixed_format(line: &LineBits, standard: &Standard, hints: &Hints) -> Option<Finding> {
    let protocol = (standard.protocol)(Overrides::default())
        .ok()
        .filter(|own| own.marking().is_none() || !own.is_uniform())?;
    let depth = standard.interleave.unwrap_or(1);
    let code = Code::preset(standard.code)
        .ok()
        .filter(|code| hints.agree_with(code) && allows(hints.interleave, depth))?;
    let settings = Settings { standard: Some(Link::new(protocol)), ..Settings::new(code, false, depth) };
    // Bare words may have sync bytes in the same places, and all of them fail.
    receive(line, &settings).filter(|found| found.counts.good_frames > found.counts.failed / 8)
}

fn behind_known_marker(line: &LineBits, hints: &Hints) -> Option<Finding> {
    let (marker, scrambler) = hints.marking();
    let (rows, start) = (recurrence::of_marker(line, marker), marker.bits() as i64);
    rows.hits.first()?;
    let mut trials = Trial::all(&rows, start, &ends::from_start(&rows, start, hints), &[false], hints);
    trials.iter_mut().for_each(|trial| trial.settings.marker = Some(marker));
    of_trials(&rows, &Trial::best(trials, Mask::Known(scrambler)))
}

/// The first link under which most frames decode. A preamble or fill recurs too, and its rows show the code but no
/// scrambler, so such a finding is kept only until there is a better one.
fn behind_any_marker(line: &LineBits, hints: &Hints) -> Option<Finding> {
    let patterns = [24, 16].into_iter().flat_map(|bits| recurrence::of_patterns(line, bits).take(PATTERNS));
    let (mut tried, mut partial) = (Vec::new(), None);
    for rows in patterns.chain(recurrence::of_short_markers(line).take(PATTERNS)) {
        for run in rows.constant_runs().into_iter().take(RUNS) {
            // Other patterns of the same marker lead to the same stretch.
            let key = (rows.hits.len(), rows.hits[0].at as i64 + run.start);
            if tried.contains(&key) {
                continue;
            }
            tried.push(key);
            match in_run(&rows, run, tried.len() == 1, hints) {
                Some(found) if found.settings.mask != Mask::Unknown && found.counts.most_decode() => {
                    return Some(found)
                }
                found => partial = partial.or(found),
            }
        }
    }
    partial
}

/// The link whose frames start in a constant `run`, which holds any preamble, the marker and any fixed header.
/// Only the likeliest run is worth a search at every width and in every basis.
fn in_run(rows: &Rows, run: Range<i64>, is_likeliest: bool, hints: &Hints) -> Option<Finding> {
    /// A frame starts within so many bits of one of the run's ends.
    const REACH: i64 = 256;
    let decode = |ends: Vec<FrameEnd>| {
        let starts = (run.start..=run.end).filter(|start| (start - run.start).min(run.end - start) <= REACH);
        let mut trials: Vec<_> =
            starts.flat_map(|start| Trial::all(rows, start, &ends, &[false, true], hints)).collect();
        for Trial { start, settings, is_flipped, .. } in &mut trials {
            // A marker that follows a frame directly is no longer than the space between the frames.
            let space = (rows.spacing - settings.frame_bits()) as i64;
            settings.marker = rows.marker(run.start.max(*start - space)..*start, *is_flipped);
        }
        trials
    };
    // A preset's frames are taken to end where the next run starts. Their last bits may be constant by chance.
    let (next_run, mut ends) = (run.start + rows.spacing as i64, Vec::new());
    for known in ends::of_known_codes(0, hints) {
        let places =
            (next_run..next_run + 4).filter(|end| (run.start..=run.end).contains(&(end - known.end)));
        ends.extend(places.map(|end| FrameEnd { end, ..known.clone() }));
    }
    let widths = hints.line_widths().take(if is_likeliest { usize::MAX } else { 1 });
    let found = widths.flat_map(|m| (0..m).map(move |phase| (m, phase))).map(|(m, phase)| {
        let offset = ((run.end - run.start) as usize).saturating_sub(phase) / m * m + phase;
        let common_only = hints.m.is_none() && (m != 8 || phase > 0 || !is_likeliest);
        ends::of_differences(rows, run.start + offset as i64, &hints.bases(m, common_only), hints)
    });
    let mut trials = decode(ends);
    trials.extend(found.map(decode).find(|trials| !trials.is_empty()).into_iter().flatten());
    of_trials(rows, &Trial::best(trials, Mask::NONE))
}

/// The code of frames that have a scrambler but no marker. They lie where the search for `words` put them, or are the
/// capture's lines, or else start the capture and have a known length.
pub fn find_unmarked(capture: &Capture, words: Option<&Finding>, hints: &Hints) -> Option<Finding> {
    let m = hints.m.unwrap_or(capture.width());
    let (hints, mut line) = (&Hints { m: Some(m), ..hints.clone() }, LineBits::default());
    line.extend(&capture.symbols, m);
    // Frames of `length` from `first` on, with these `codes`, and any others that they suggest if `is_likely`.
    let attempt = |first: usize, length: usize, codes: &[Settings], is_likely: bool| {
        let places = (first..capture.symbols.len()).step_by(length.max(1));
        let hits = places.map(|at| Hit { at: (at * m) as u64, inverted: false }).collect();
        let (rows, end) = (Rows { line: &line, spacing: length * m, hits }, (length * m) as i64);
        let mut ends = if is_likely { ends::from_start(&rows, 0, hints) } else { Vec::new() };
        ends.extend(codes.iter().map(|settings| FrameEnd { settings: settings.clone(), end }));
        ends.retain(|other| other.end == end);
        let trials = Trial::best(Trial::all(&rows, 0, &ends, &[false], hints), Mask::NONE);
        of_trials(&rows, &trials).filter(|found| found.settings.mask != Mask::NONE)
    };
    let words = words.filter(|words| words.settings.code.m() == m);
    let of_words = words.and_then(|Finding { settings, layout, .. }| {
        attempt(layout.skip, settings.frame_length(), slice::from_ref(settings), true)
    });
    of_words.or_else(|| match (capture.frame_lengths.as_deref(), hints.n) {
        (Some(&[first, length, ..]), _) => attempt(first % length.max(1), length, &[], true),
        (_, Some(n)) => hints.depths().take(USUAL_DEPTHS).find_map(|depth| attempt(0, n * depth, &[], true)),
        _ => {
            let mut known: Vec<_> =
                ends::of_known_codes(0, hints).into_iter().map(|end| end.settings).collect();
            known.sort_by_key(Settings::frame_length);
            let mut groups = known.chunk_by(|a, b| a.frame_length() == b.frame_length());
            groups.find_map(|codes| attempt(0, codes[0].frame_length(), codes, false))
        }
    })
}
