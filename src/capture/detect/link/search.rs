//! The order in which markers and their places are tried.

use std::ops::Range;

use super::candidates::{self, Candidate};
use super::finding::LinkFinding;
use super::fit::{Fit, Mask, Placing};
use super::recurrence::{self, in_step, marker_sightings, usual_distance};
use super::rows::{Anchor, Rows, SHORTEST_RUN};
use crate::capture::detect::capture::Capture;
use crate::capture::detect::hints::{allows, Hints};
use crate::capture::detect::link::Framing;
use crate::code::Code;
use crate::link::LineBits;
use crate::link::{Marker, Scrambler};

/// How many periods are tried for long markers and for short ones, and in each, how many constant stretches.
const PERIODS: usize = 2;
const RUNS: usize = 3;
/// The depths that are tried where nothing shows the period.
const BLIND_DEPTHS: usize = 8;

pub struct LinkSearch<'a> {
    pub line: &'a LineBits,
    pub hints: &'a Hints,
    /// The link that the user named.
    pub given: Option<Framing>,
}

impl LinkSearch<'_> {
    /// DVB, the marker of CCSDS, or the one that was given.
    pub fn known_marker(&self) -> Option<LinkFinding> {
        let dvb = Code::preset("dvb").ok().filter(|code| self.hints.agree_with(code));
        let dvb = || LinkFinding::dvb(self.line, dvb.filter(|_| allows(self.hints.interleave, 1))?);
        match self.given {
            Some(Framing::Dvb) => dvb(),
            Some(Framing::Marked { marker, scrambler }) => self.behind(marker, scrambler),
            None => self.behind(Marker::CCSDS, Some(Scrambler::CCSDS)).or_else(dvb),
        }
    }

    /// The usual distance between markers of CCSDS, or of those that were given, if they recur.
    pub fn known_period(&self) -> Option<(Marker, usize)> {
        let marker = match self.given {
            Some(Framing::Marked { marker, .. }) => marker,
            _ => Marker::CCSDS,
        };
        let sightings = marker_sightings(self.line, marker);
        let (period, count) = usual_distance(sightings.iter().map(|anchor| anchor.at))?;
        (3 * count > sightings.len() && count > 1).then_some((marker, period))
    }

    /// Any marker that recurs.
    pub fn any_marker(&self) -> Option<LinkFinding> {
        let long: Vec<Rows> = recurrence::of_long_markers(self.line).take(PERIODS).collect();
        let mut tried: Vec<usize> = long.iter().map(|rows| rows.period).collect();
        // What recurs at one period recurs at its multiples too.
        let is_new = |rows: &Rows| {
            let is_multiple = tried.iter().any(|&period| rows.period.is_multiple_of(period));
            tried.push(rows.period);
            !is_multiple
        };
        let short = recurrence::of_short_markers(self.line).filter(is_new).take(PERIODS);
        long.into_iter().chain(short).find_map(|rows| {
            let in_run = |run: &Range<i64>| LinkFinding::new(&rows, &self.fits_in(&rows, run));
            rows.constant_runs().iter().take(RUNS).find_map(in_run)
        })
    }

    fn behind(&self, marker: Marker, expected: Option<Scrambler>) -> Option<LinkFinding> {
        let anchors = marker_sightings(self.line, marker);
        if anchors.is_empty() {
            return None;
        }
        let (placing, hints) = (Placing { offset: 0, marker_bits: marker.bits() }, self.hints);
        let finding = |rows: Rows, candidates: &[Candidate]| {
            let fits = fits(&rows, &[placing], candidates, hints, &self.masks(), &[false]);
            LinkFinding::new(&rows, &Fit::best(fits, Mask::Known(expected)))
        };
        let measured = usual_distance(anchors.iter().map(|anchor| anchor.at));
        let recurring = measured.filter(|&(period, _)| period > marker.bits()).and_then(|(period, _)| {
            let rows = in_step(self.line, anchors.clone(), period);
            let found = candidates::of_differences(&rows, &(0..marker.bits() as i64), true, hints);
            finding(rows, &[found.unwrap_or_default().0, candidates::known(hints, true)].concat())
        });
        // Frames that each come alone show no period.
        let known = candidates::known(hints, false);
        let alone = |bits: usize| {
            finding(Rows { line: self.line, period: marker.bits() + bits, anchors: anchors.clone() }, &known)
        };
        recurring.or_else(|| frame_sizes(&known, hints).into_iter().find_map(alone))
    }

    /// The best fits with a marker somewhere in `run`.
    fn fits_in(&self, rows: &Rows, run: &Range<i64>) -> Vec<Fit> {
        let placings = |offsets: &mut dyn Iterator<Item = i64>| -> Vec<Placing> {
            let lengths = || [0].into_iter().chain((SHORTEST_RUN..=64).step_by(4));
            let all =
                offsets.flat_map(|offset| lengths().map(move |marker_bits| Placing { offset, marker_bits }));
            all.filter(|placing| placing.offset + placing.marker_bits as i64 <= run.end).collect()
        };
        let try_out = |placings: Vec<Placing>, candidates: &[Candidate]| {
            fits(rows, &placings, candidates, self.hints, &self.masks(), &[false, true])
        };
        // A frame's last bits may be the same in all rows by chance, and its last symbols if some words are idle.
        let mut all = try_out(placings(&mut (run.start..).take(4)), &candidates::known(self.hints, false));
        if let Some((found, end)) = candidates::of_differences(rows, run, false, self.hints) {
            let m = found.first().map_or(1, |candidate| candidate.settings.code.m());
            all.extend(try_out(placings(&mut (end..).step_by(m).take(BLIND_DEPTHS)), &found));
        }
        Fit::best(all, Mask::Known(None))
    }

    fn masks(&self) -> Vec<Mask> {
        let mut masks = named_masks();
        if let Some(Framing::Marked { scrambler, .. }) = self.given {
            masks.retain(|&mask| mask != Mask::Known(scrambler));
            masks.push(Mask::Known(scrambler));
        }
        masks
    }
}

/// The code of frames that have a scrambler but no marker. They are the capture's lines, or it starts with one.
pub fn masked_frames(capture: &Capture, hints: &Hints) -> Option<LinkFinding> {
    let hints = &Hints { m: hints.m.or(Some(capture.width())), ..hints.clone() };
    let (m, known, mut line) = (hints.m?, candidates::known(hints, false), LineBits::default());
    let mut frames = capture.frames(None);
    let usual = frames.get(frames.len() / 2).map(|frame| frame.len());
    frames.retain(|frame| Some(frame.len()) == usual);
    let usual = usual.filter(|_| frames.len() > 1);
    line.extend(&usual.map_or_else(|| capture.symbols.clone(), |_| frames.concat()), m);
    let at_period = |period: usize| {
        let anchors = (0..line.end()).step_by(period).map(|at| Anchor { at, inverted: false }).collect();
        let rows = Rows { line: &line, period, anchors };
        let is_measured = usual.is_some() || hints.n.is_some();
        let found = is_measured.then(|| candidates::of_differences(&rows, &(0..0), true, hints)).flatten();
        let candidates = [found.unwrap_or_default().0, known.clone()].concat();
        let fits = fits(
            &rows,
            &[Placing { offset: 0, marker_bits: 0 }],
            &candidates,
            hints,
            &named_masks(),
            &[false],
        );
        LinkFinding::new(&rows, &Fit::best(fits, Mask::Known(None)))
    };
    let given = hints.n.map(|n| hints.depths().take(BLIND_DEPTHS).map(|depth| n * depth * m).collect());
    let periods =
        usual.map(|length| vec![length * m]).or(given).unwrap_or_else(|| frame_sizes(&known, hints));
    periods.into_iter().find_map(at_period).filter(|finding| finding.mask != Mask::Known(None))
}

fn named_masks() -> Vec<Mask> {
    Scrambler::NAMED.iter().map(|&(_, scrambler)| Mask::Known(scrambler)).chain([Mask::Unknown]).collect()
}

/// The bits in a frame of each candidate, at the usual depths.
fn frame_sizes(candidates: &[Candidate], hints: &Hints) -> Vec<usize> {
    let words =
        || candidates.iter().map(|candidate| candidate.settings.code.n() * candidate.settings.code.m());
    let mut sizes: Vec<usize> =
        hints.depths().take(BLIND_DEPTHS).flat_map(|depth| words().map(move |bits| bits * depth)).collect();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

fn fits(
    rows: &Rows,
    placings: &[Placing],
    candidates: &[Candidate],
    hints: &Hints,
    masks: &[Mask],
    polarities: &[bool],
) -> Vec<Fit> {
    let mut fits = Vec::new();
    for &placing in placings.iter().filter(|placing| placing.marker_bits < rows.period) {
        for layout in candidates
            .iter()
            .flat_map(|candidate| candidate.filling(rows.period - placing.marker_bits, hints))
        {
            fits.extend(Fit::all(rows, placing, layout, masks, polarities));
        }
    }
    fits.retain(|fit| fit.placing.marker_bits == 0 || fit.marker(rows).is_some());
    fits
}
