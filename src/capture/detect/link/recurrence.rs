//! Bits that come back at a fixed distance, in either polarity.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::rows::{Anchor, Rows, SHORTEST_RUN};
use crate::link::LineBits;
use crate::link::{dvb, Marker};

/// An unknown marker is looked for in so many bits at the line's start.
pub const SEARCHED_BITS: u64 = 1 << 21;
/// So many bits seldom recur by chance, so that sorting finds those that do.
const LONG_MARKER: usize = 24;
/// A shorter marker takes a trial of each period up to this.
pub const LONGEST_SHORT_PERIOD: usize = 1 << 14;
const SHORTEST_PERIOD: usize = 64;

/// The places where the lowest `bits` of `value` start, with up to `most_wrong` of them wrong.
fn sightings(line: &LineBits, value: u64, bits: usize, most_wrong: u32) -> Vec<Anchor> {
    const ENOUGH: usize = 4096;
    let sighting = |(at, window): (u64, u64)| {
        let wrong = ((window ^ value) << (64 - bits)).count_ones();
        (wrong.min(bits as u32 - wrong) <= most_wrong).then_some(Anchor { at, inverted: wrong > most_wrong })
    };
    windows(line, bits).filter_map(sighting).take(ENOUGH).collect()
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

/// Where a known `marker` is, clearly enough that noise hardly ever holds it.
pub fn marker_sightings(line: &LineBits, marker: Marker) -> Vec<Anchor> {
    sightings(line, marker.value(), marker.bits(), marker.bits().saturating_sub(LONG_MARKER) as u32 / 4)
}

/// The commonest distance from one of the rising `places` to the next, and how often it occurs.
pub fn usual_distance(places: impl Iterator<Item = u64> + Clone) -> Option<(usize, usize)> {
    let mut distances: Vec<u64> = places.clone().zip(places.skip(1)).map(|(one, next)| next - one).collect();
    distances.sort_unstable();
    let equal = distances.chunk_by(|a, b| a == b).map(|same| (same[0] as usize, same.len()));
    equal.filter(|&(distance, _)| distance >= SHORTEST_PERIOD).min_by_key(|&(_, count)| Reverse(count))
}

/// Those of `anchors` that have another one a `period` before or after them.
pub fn in_step(line: &LineBits, anchors: Vec<Anchor>, period: usize) -> Rows<'_> {
    let has =
        |at: Option<u64>| at.is_some_and(|at| anchors.binary_search_by_key(&at, |anchor| anchor.at).is_ok());
    let is_in_step =
        |anchor: &Anchor| [1, -1].iter().any(|side| has(anchor.at.checked_add_signed(side * period as i64)));
    Rows { line, period, anchors: anchors.iter().copied().filter(is_in_step).collect() }
}

/// The periods at which some 24 bits recur, first those that cover most of the line.
pub fn of_long_markers(line: &LineBits) -> impl Iterator<Item = Rows<'_>> {
    let mask = (1 << LONG_MARKER) - 1;
    let upright = |window: u64| (if window & 1 == 1 { !window } else { window }) & mask;
    let places = windows(line, LONG_MARKER).take(SEARCHED_BITS as usize);
    let mut entries: Vec<(u32, u32)> =
        places.map(|(at, window)| (upright(window) as u32, at as u32)).collect();
    entries.sort_unstable();
    let mut best = BTreeMap::new();
    for same in entries.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 2 && same[0].0 != 0) {
        let distance = usual_distance(same.iter().map(|&(_, at)| at.into()));
        if let Some((period, count)) = distance.filter(|&(_, count)| count > 1 && 3 * count >= same.len()) {
            let entry = best.entry(period).or_insert((0, 0));
            *entry = (count * period, same[0].0).max(*entry);
        }
    }
    let mut best: Vec<_> = best.into_iter().collect();
    best.sort_by_key(|&(_, (covered, _))| Reverse(covered));
    best.into_iter()
        .map(|(period, (_, value))| in_step(line, sightings(line, value.into(), LONG_MARKER, 0), period))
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
            let starts = |same: u64| (0..SHORTEST_RUN).fold(u64::MAX, |starts, bit| starts & same >> bit);
            let mut places = !starts(window) & !starts(!window);
            for row in 1..ROWS {
                places &= starts(!(window ^ line.before(end + row * period)));
                if places == 0 {
                    return None;
                }
            }
            Some(end - u64::from(places.ilog2()) - SHORTEST_RUN as u64)
        };
        let found =
            (first..first + period).step_by(64 - SHORTEST_RUN).chain([first + period]).find_map(find_in)?;
        let byte = |at: u64| line.before(at + SHORTEST_RUN as u64) as u8;
        let places = (found % period..=line.end() - SHORTEST_RUN as u64).step_by(period as usize);
        let anchors = places.filter(|&at| byte(at) == byte(found)).map(|at| Anchor { at, inverted: false });
        Some(in_step(line, anchors.collect(), period as usize))
    })
}

/// The first of a group's worth of DVB sync bytes in a row.
pub fn first_dvb_sync(line: &LineBits) -> Option<u64> {
    let is_sync = |byte: u64| [dvb::SYNC, dvb::GROUP_SYNC].contains(&(byte as u8));
    let follows = |at: u64| {
        let ends = (1..dvb::GROUP).map(|packet| at + (8 * dvb::WORD * packet + 8) as u64);
        ends.filter(|&end| end <= line.end() && is_sync(line.before(end))).count() + 2 >= dvb::GROUP
    };
    windows(line, 8).find(|&(at, byte)| is_sync(byte) && follows(at)).map(|(at, _)| at)
}
