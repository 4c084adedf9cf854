//! One way to decode a line's rows, tried on a few of them.

use std::cmp::Reverse;

use super::ends::FrameEnd;
use super::rows::{differences, Rows};
use crate::capture::detect::counts::WordCounts;
use crate::capture::detect::hints::{allows, Hints};
use crate::capture::detect::plainness::{descrambled, plainness, DECISIVE};
use crate::capture::detect::settings::{Mask, Settings};
use crate::code::model::deinterleave;
use crate::code::Symbol;
use crate::link::Marker;

/// The words that a trial decodes, and the bits of evidence that it needs in them.
const WORDS: usize = 16;
const NEEDED_BITS: f64 = 64.0;

impl Mask {
    /// Codewords, if `frames` have this mask.
    pub(super) fn remove(self, frames: &[Vec<Symbol>], is_flipped: bool, m: usize) -> Vec<Vec<Symbol>> {
        let Self::Known(scrambler) = self else { return differences(frames) };
        let mut frames = descrambled(frames, scrambler, m);
        frames.iter_mut().flatten().for_each(|symbol| *symbol ^= Symbol::from(is_flipped) * ((1 << m) - 1));
        frames
    }
}

#[derive(Clone, Debug)]
pub struct Trial {
    /// The frame's offset in a row.
    pub start: i64,
    pub settings: Settings,
    /// Whether the rows that have their hit upright are the inverted ones.
    pub is_flipped: bool,
    /// Bits of each frame that the code accounts for.
    explained: f64,
    plainness: f64,
    /// The share of ones among the frames' bits.
    ones: f64,
}

impl Trial {
    /// The trials in which most words of the frames from `start` to one of the `ends` decode: with each known
    /// scrambler and each of `flips`, and with an unknown one.
    pub fn all(rows: &Rows, start: i64, ends: &[FrameEnd], flips: &[bool], hints: &Hints) -> Vec<Self> {
        let mut trials = Vec::new();
        for FrameEnd { settings, end } in ends {
            let (depth, m, bits) = (settings.depth, settings.code.m(), (end - start).max(0) as usize);
            let n = bits / (m * depth);
            let is_whole = n * m * depth == bits && bits <= rows.spacing && allows(hints.n, n);
            let settings = is_whole.then(|| settings.with_length(n)).flatten();
            let Some(settings) = settings.filter(|settings| hints.agree_with(&settings.code)) else {
                continue;
            };
            let received = rows.sample(start, n * depth, m, (WORDS / depth).clamp(3, 8));
            let known = hints
                .scramblers()
                .flat_map(|named| flips.iter().map(move |&flip| (Mask::Known(named), flip)));
            for (mask, is_flipped) in known.chain([(Mask::Unknown, false)]) {
                trials.extend(Self::new(&received, start, Settings { mask, ..settings.clone() }, is_flipped));
            }
        }
        trials
    }

    fn new(received: &[Vec<Symbol>], start: i64, settings: Settings, is_flipped: bool) -> Option<Self> {
        let (m, is_unknown) = (settings.code.m(), settings.mask == Mask::Unknown);
        let frames = settings.mask.remove(received, is_flipped, m);
        // Nearly every trial is wrong, and one word of each frame shows that.
        if settings.depth > 1 {
            let words: Vec<_> = frames.iter().map(|frame| deinterleave(frame, settings.depth, 0)).collect();
            let single = Settings { depth: 1, mask: Mask::NONE, ..settings.clone() };
            (WordCounts::take(&single, &words).failed < words.len()).then_some(())?;
        }
        let counts = WordCounts::take(&settings, &frames);
        // The differences sum to zero, so one of them is no evidence.
        let evidence = counts.explained_bits * if is_unknown { 0.5 } else { 1.0 };
        if 2 * (counts.failed + counts.doubtful) > counts.busy()
            || evidence < NEEDED_BITS
            || counts.is_miscut()
        {
            return None;
        }
        // One scrambler may turn idle words into busy ones, and must not gain by that.
        let idle_bits = if is_unknown { 0 } else { counts.idle * settings.code.parity() * m };
        let explained = (counts.explained_bits + idle_bits as f64) / frames.len() as f64;
        let ones: u32 = frames.iter().flatten().map(|symbol| symbol.count_ones()).sum();
        let ones = f64::from(ones) / (counts.symbols * m) as f64;
        Some(Self { start, settings, is_flipped, explained, plainness: plainness(&frames, m), ones })
    }

    /// The trial that explains most, and after it those that only the messages can tell from it.
    /// Where they cannot either, the `expected` mask leads.
    pub fn best(mut trials: Vec<Self>, expected: Mask) -> Vec<Self> {
        // Differences hide an error that every frame has, so they count only if they show a stronger code.
        let is_known = |trial: &Self| trial.settings.mask != Mask::Unknown;
        let known =
            trials.iter().filter(|trial| is_known(trial)).map(|trial| trial.settings.frame_parity()).max();
        trials.retain(|trial| is_known(trial) || Some(trial.settings.frame_parity()) > known);
        let most = trials.iter().map(|trial| trial.explained).fold(0.0, f64::max);
        trials.retain(|trial| trial.explained >= 0.995 * most);
        let layout = |Self { start, settings, .. }: &Self| {
            (
                *start,
                settings.code.clone(),
                settings.dual_basis,
                settings.depth,
                settings.mask == Mask::Unknown,
            )
        };
        let likeliest = trials.iter().min_by_key(|trial| trial.rank()).map(layout);
        trials.retain(|trial| Some(layout(trial)) == likeliest);
        let plainest = trials.iter().map(|trial| trial.plainness).fold(f64::MIN, f64::max);
        trials.retain(|trial| trial.plainness > plainest - DECISIVE);
        // Plain messages have more zeros than ones.
        trials.sort_by_key(|trial| (trial.settings.mask != expected, trial.ones > 0.52, trial.is_flipped));
        trials.dedup_by_key(|trial| (trial.settings.mask, trial.is_flipped));
        trials
    }

    /// Lower is likelier. Zeros that start every message may as well end the marker, and so may any fixed header under
    /// an unknown mask. Then a preset's length decides, a marker of 32 bits, or the longest frame.
    fn rank(&self) -> impl Ord {
        let Self { settings, start, .. } = self;
        let is_unknown = settings.mask == Mask::Unknown;
        let is_odd = is_unknown && settings.marker.is_none_or(|marker| marker.bits() != Marker::CCSDS.bits());
        // With no marker before them, zeros are a gap.
        let place = if settings.marker.is_some() { (false, *start) } else { (true, -start) };
        (is_unknown, !settings.is_preset(), Reverse(settings.depth), is_odd, place, settings.rank())
    }
}
