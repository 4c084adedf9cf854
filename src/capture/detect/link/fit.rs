//! One reading of a line's rows, tried on a few of them.

use std::cmp::Reverse;

use super::plainness::{masked, plainness, DECISIVE};
use super::rows::{differences, Rows};
use crate::capture::detect::census::Census;
use crate::capture::detect::settings::Settings;
use crate::code::Symbol;
use crate::link::{Marker, Scrambler};

/// The words that a reading is tried on, and the bits of evidence that it needs in them.
const WORDS: usize = 24;
const NEEDED_BITS: f64 = 64.0;

/// What is XORed onto each frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mask {
    Known(Option<Scrambler>),
    /// Something else that is the same for every frame.
    Unknown,
}

/// Where a marker lies in a row. The frame takes the rest of the period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placing {
    pub offset: i64,
    /// 0 for frames that follow each other directly.
    pub marker_bits: usize,
}

#[derive(Clone, Debug)]
pub struct Fit {
    pub placing: Placing,
    pub settings: Settings,
    pub depth: usize,
    pub mask: Mask,
    /// Whether the rows that have their anchor upright are the inverted ones.
    pub is_flipped: bool,
    /// Bits of each frame that the code accounts for.
    explained: f64,
    plainness: f64,
    /// The share of ones among the frames' bits.
    ones: f64,
}

impl Fit {
    /// Those of `masks`, in each of `polarities`, under which most words decode.
    pub fn all(
        rows: &Rows,
        placing: Placing,
        (settings, depth): (Settings, usize),
        masks: &[Mask],
        polarities: &[bool],
    ) -> Vec<Self> {
        let (code, m) = (&settings.code, settings.code.m());
        let (start, length) = (placing.offset + placing.marker_bits as i64, code.n() * depth);
        let received = rows.frames(start, length, m, (WORDS / depth).clamp(3, 8));
        let attempt = |mask: Mask, is_flipped: bool| {
            let frames = match mask {
                Mask::Known(scrambler) => {
                    let sequence =
                        scrambler.map_or(vec![0; length], |scrambler| scrambler.symbols(length, m));
                    masked(
                        &masked(&received, &sequence),
                        &vec![Symbol::from(is_flipped) * ((1 << m) - 1); length],
                    )
                }
                Mask::Unknown if is_flipped => return None,
                Mask::Unknown => differences(&received),
            };
            // Scrambling makes nothing plainer. Without this, fill would pass for a sequence that is a codeword.
            let plainness_lost = || plainness(&received, m) - plainness(&frames, m);
            if matches!(mask, Mask::Known(Some(_))) && plainness_lost() > 2.0 * DECISIVE {
                return None;
            }
            let census =
                Census::take(&settings, depth, &frames.iter().map(Vec::as_slice).collect::<Vec<_>>());
            // The differences sum to zero, so one of them is no evidence.
            let evidence = census.explained_bits * if mask == Mask::Unknown { 0.5 } else { 1.0 };
            if 2 * (census.failed + census.doubtful) > census.busy() || evidence < NEEDED_BITS {
                return None;
            }
            // A scrambler that is a codeword turns idle words into busy ones, and must not gain by that.
            let idle_bits = if mask == Mask::Unknown { 0 } else { census.idle * code.parity() * m };
            let ones: u32 = frames.iter().flatten().map(|symbol| symbol.count_ones()).sum();
            Some(Self {
                placing,
                settings: settings.clone(),
                depth,
                mask,
                is_flipped,
                explained: (census.explained_bits + idle_bits as f64) / frames.len() as f64,
                plainness: plainness(&frames, m),
                ones: f64::from(ones) / (census.symbols * m) as f64,
            })
        };
        masks
            .iter()
            .flat_map(|&mask| polarities.iter().filter_map(move |&flip| attempt(mask, flip)))
            .collect()
    }

    /// `None` if there is none, or none that a receiver could find.
    pub fn marker(&self, rows: &Rows) -> Option<Marker> {
        let Placing { offset, marker_bits: bits } = self.placing;
        let flip = if self.is_flipped { u64::MAX.unbounded_shr(64 - bits as u32) } else { 0 };
        format!("{:01$x}", rows.usual_bits(offset, bits) ^ flip, bits / 4).parse().ok()
    }

    /// The fit that explains most, and after it those that only the messages can tell from it.
    /// Where they cannot either, the `expected` mask leads.
    pub fn best(mut fits: Vec<Self>, expected: Mask) -> Vec<Self> {
        // Noise counts twice in a difference. So if those do better, the frames hold a fixed error.
        let merit = |fit: &Self| fit.explained * if fit.mask == Mask::Unknown { 0.99 } else { 1.0 };
        let most = fits.iter().map(merit).fold(0.0, f64::max);
        fits.retain(|fit| merit(fit) >= 0.995 * most);
        let Some(first) = fits.iter().min_by_key(|fit| fit.rank()).cloned() else { return fits };
        let layout =
            |fit: &Self| (fit.placing, fit.depth, fit.settings.code.clone(), fit.settings.dual_basis);
        fits.retain(|fit| {
            layout(fit) == layout(&first) && (fit.mask == Mask::Unknown) == (first.mask == Mask::Unknown)
        });
        let plainest = fits.iter().map(|fit| fit.plainness).fold(f64::MIN, f64::max);
        fits.retain(|fit| fit.plainness > plainest - DECISIVE);
        // Plain messages have more zeros than ones.
        fits.sort_by_key(|fit| (fit.mask != expected, fit.ones > 0.52, fit.is_flipped));
        fits.dedup_by_key(|fit| (fit.mask, fit.is_flipped));
        fits
    }

    /// Lower is likelier. A shortened code takes zeros at the start of its message as well as a marker does.
    fn rank(&self) -> impl Ord {
        let (bits, is_unknown) = (self.placing.marker_bits, self.mask == Mask::Unknown);
        // Under an unknown mask, nothing shows where the marker ends and a fixed header starts.
        let length = if is_unknown { (bits != Marker::CCSDS.bits(), 64 - bits) } else { (false, bits) };
        (
            is_unknown,
            self.settings.presets().next().is_none(),
            Reverse(self.depth),
            length,
            self.placing.offset,
            self.settings.rank(),
        )
    }
}
