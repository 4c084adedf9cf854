//! From a bit rate and a clock to the lanes, or the cycles per symbol, of the smallest core that keeps up.

use std::fmt;

use super::kind::Kind;
use super::options::{Options, MAX_LANES};
use crate::code::Code;
use crate::error::{Error, Result};

/// A rate that is carried exactly must not be missed by a rounding error.
const ROUNDING: f64 = 1e-12;

/// Bits a second, shown to four digits with a prefix. It is rounded down, so that it promises no more than it is.
pub struct BitRate(pub f64);

impl fmt::Display for BitRate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let prefixes = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
        let (unit, prefix) = prefixes.into_iter().find(|(unit, _)| self.0 >= *unit).unwrap_or((1.0, ""));
        write!(f, "{} {prefix}b/s", four_digits(self.0 / unit * (1.0 + ROUNDING), f64::floor))
    }
}

fn four_digits(value: f64, round: fn(f64) -> f64) -> String {
    let decimals = (3.0 - value.log10().floor()).clamp(0.0, 12.0);
    let scale = 10f64.powf(decimals);
    (round(value * scale) / scale).to_string()
}

/// `options` with the lanes and cycles per symbol that their rate asks for, if they have one.
///
/// `cycles_per_frame` is that of the core with some options, unless it cannot be built.
pub(super) fn choose(
    kind: Kind,
    code: &Code,
    options: &Options,
    cycles_per_frame: impl Fn(&Options) -> Result<usize>,
) -> Result<Options> {
    let Some((rate, mhz)) = request(options)? else { return Ok(options.clone()) };
    let depth = options.interleave.unwrap_or(1);
    let (symbols, bits) = (code.n().saturating_mul(depth), (code.k() * code.m()) as f64 * depth as f64);
    let allowed = bits * mhz * 1e6 / rate * (1.0 + ROUNDING);
    let with = |lanes, cycles_per_symbol| Options { lanes, cycles_per_symbol, ..options.clone() };

    // A core may need less than all of its last cycle per symbol, so the next number up is tried too.
    let whole = (allowed / symbols as f64) as usize;
    let slow =
        [whole.saturating_add(1), whole].into_iter().filter(|&cycles| kind == Kind::Decoder && cycles > 1);
    let candidates =
        slow.map(|cycles| with(1, Some(cycles))).chain((1..=MAX_LANES).map(|lanes| with(lanes, None)));
    let mut fastest: Option<(usize, usize)> = None;
    for candidate in candidates {
        let Ok(cycles) = cycles_per_frame(&candidate) else { continue };
        if cycles as f64 <= allowed {
            return Ok(with(candidate.lanes, Some(cycles.div_ceil(symbols)).filter(|&cycles| cycles > 1)));
        }
        fastest = fastest.into_iter().chain([(cycles, candidate.lanes)]).min();
    }
    // If no core can be built at all, the plainest one says why.
    let (cycles, lanes) =
        fastest.map_or_else(|| cycles_per_frame(&with(1, None)).map(|cycles| (cycles, 1)), Ok)?;
    let most = bits * mhz * 1e6 / cycles as f64;
    Err(Error::new(format!(
        "{} is out of reach at {mhz} MHz: the fastest core, with --lanes {lanes}, carries {} and would need {} MHz; \
         raise --mhz, or share the link among several cores",
        BitRate(rate),
        BitRate(most),
        four_digits(mhz * rate / most * (1.0 - ROUNDING), f64::ceil),
    )))
}

pub(super) fn request(options: &Options) -> Result<Option<(f64, f64)>> {
    for (name, value, range) in [("rate", options.rate, 1e-3..=1e15), ("mhz", options.mhz, 1e-6..=1e6)] {
        if let Some(value) = value.filter(|value| !range.contains(value)) {
            return Err(Error::new(format!(
                "--{name} {value:?} is out of range; use {:e} to {:e}",
                range.start(),
                range.end()
            )));
        }
    }
    match (options.rate, options.mhz) {
        (Some(_), None) => Err(Error::new("--rate needs the core's clock; add it, as in --mhz 100")),
        (None, Some(_)) if options.max_latency.is_none() => {
            Err(Error::new("--mhz only serves to pick a core for a rate or a latency; add --rate or --max-latency, or leave it out"))
        }
        (rate, mhz) => Ok(rate.zip(mhz)),
    }
}
