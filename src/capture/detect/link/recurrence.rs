//! Bits that come back again and again in a line, in either polarity.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::rows::{Hit, Rows, SHORTEST_MARKER};
use crate::link::{LineBits, Marker};

/// An unknown marker is looked for in so many bits at the line's start.
pub const SEARCHED_BITS: usize = 1 << 21;
/// A marker of under 16 bits takes a trial of each period up to this.
const LONGEST_SHORT_PERIOD: usize = 1 << 14;
const SHORTEST_PERIOD: usize = 64;

/// The places where the lowest `bits` of `value` start, with up to `most_wrong` of them wrong.
fn hits(line: &LineBits, value: u64, bits: usize, most_wrong: u32) -> Vec<Hit> {
    const ENOUGH: usize = 4096;
    let hit = |(at, window): (u64, u64)| {
        let wrong = ((window ^ value) << (64 - bits)).count_ones();
        (wrong.min(bits as u32 - wrong) <= most_wrong).then_some(Hit { at, inverted: wrong > most_wrong })
    };
    windows(line, bits).filter_map(hit).take(ENOUGH).collect()
}

/// Each place, and the `bits` from there on as the lowest of a number.
fn windows(line: &LineBits, bits: usize) -> impl Iterator<Item = (u64, u64)> + '_ {
    let chunks = (0..line.end()).step_by(64).map(|start| (start, line.end().min(start + 64)));
    let all = chunks.flat_map(|(start, end)| {
        let chunk = u128::from(line.before(start)) << (end - start) | u128::from(line.before(end));
        (start + 1..=end).map(move |past| (past, (chunk >> (end - past)) as u64))
    });
    all.skip(bits - 1).map(move |(past, window)| (past - bits as u64, window))
}

/// The lower quartile of the distances between rising `places`. Gaps and missed markers only lengthen a distance, so
/// between markers this is a frame and little more.
fn spacing(places: impl Iterator<Item = u64> + Clone) -> Option<usize> {
    let mut distances: Vec<u64> = places.clone().zip(places.skip(1)).map(|(one, next)| next - one).collect();
    distances.sort_unstable();
    distances.get(distances.len() / 4).map(|&distance| distance as usize)
}

/// The places of a known `marker`, where it is clear enough that noise hardly ever holds it.
pub fn of_marker(line: &LineBits, marker: Marker) -> Rows<'_> {
    let hits = hits(line, marker.value(), marker.bits(), marker.bits().saturating_sub(24) as u32 / 4);
    let rest = || (line.end() - hits.first().map_or(0, |hit| hit.at)) as usize;
    Rows { line, spacing: spacing(hits.iter().map(|hit| hit.at)).unwrap_or_else(rest), hits }
}

/// The patterns of so many `bits` that recur at any distances, those most like a marker first.
///
/// A marker occurs often, and never twice within a frame. So it has a large product of count and spacing.
pub fn of_patterns(line: &LineBits, bits: usize) -> impl Iterator<Item = Rows<'_>> {
    let upright = |window: u64| (if window & 1 == 1 { !window } else { window }) & ((1 << bits) - 1);
    // In a longer stretch, every pattern recurs by chance.
    let places = windows(line, bits).take(SEARCHED_BITS.min(2 << bits));
    let mut entries: Vec<(u32, u32)> =
        places.map(|(at, window)| (upright(window) as u32, at as u32)).collect();
    entries.sort_unstable();
    // Overlapping patterns have the same spacing, so one for each spacing will do.
    let mut best = BTreeMap::new();
    for same in entries.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 2 && same[0].0 != 0) {
        let spacing = spacing(same.iter().map(|&(_, at)| at.into())).unwrap_or(0);
        let too_close = same.windows(2).filter(|pair| 4 * ((pair[1].1 - pair[0].1) as usize) < 3 * spacing);
        // Among many rare patterns some are far apart by chance, so a low count weighs less.
        let score = spacing * same.len().saturating_sub(2 + 2 * too_close.count()) * same.len().min(8);
        let entry = best.entry(spacing).or_insert((0, 0));
        *entry = (score, same[0].1).max(*entry);
    }
    let mut best: Vec<_> = best.split_off(&SHORTEST_PERIOD).into_iter().collect();
    best.sort_by_key(|&(_, (score, _))| Reverse(score));
    // The first of each is taken to be upright.
    let hits = move |first: u32| hits(line, line.before(u64::from(first) + bits as u64), bits, 0);
    best.into_iter().map(move |(spacing, (_, first))| Rows { line, spacing, hits: hits(first) })
}

/// The periods at which 8 bits are the same in several rows in the middle of the line, the shortest first.
pub fn of_short_markers(line: &LineBits) -> impl Iterator<Item = Rows<'_>> {
    const ROWS: u64 = 7;
    let periods =
        SHORTEST_PERIOD as u64..=(LONGEST_SHORT_PERIOD as u64).min(line.end().saturating_sub(64) / ROWS);
    periods.filter_map(move |period| {
        let first = 64 + (line.end() - 64 - ROWS * period) / 2;
        let find_in = |end: u64| {
            let window = line.before(end);
            // A bit for each place where a run of bits starts that all rows so far share.
            let starts = |same: u64| (0..SHORTEST_MARKER).fold(u64::MAX, |starts, bit| starts & same >> bit);
            let mut places = !starts(window) & !starts(!window);
            for row in 1..ROWS {
                places &= starts(!(window ^ line.before(end + row * period)));
                if places == 0 {
                    return None;
                }
            }
            Some(end - u64::from(places.ilog2()) - SHORTEST_MARKER as u64)
        };
        let found = (first..first + period)
            .step_by(64 - SHORTEST_MARKER)
            .chain([first + period])
            .find_map(find_in)?;
        let byte = |at: u64| line.before(at + SHORTEST_MARKER as u64) as u8;
        let places = (found % period..=line.end() - SHORTEST_MARKER as u64).step_by(period as usize);
        let hits = places.filter(|&at| byte(at) == byte(found)).map(|at| Hit { at, inverted: false });
        Some(Rows { line, spacing: period as usize, hits: hits.collect() })
    })
}
