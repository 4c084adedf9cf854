//! From the options of a link to its line.

use super::options::Options;
use super::rate;
use crate::code::Code;
use crate::error::{Error, Result};
use crate::link::inner::{self, InnerCode, InnerRate, Viterbi};
use crate::link::{Line, LineFormat, Link};

impl Options {
    /// The line of their `link`, which carries frames of this `code`.
    pub(crate) fn line(&self, link: &Link, code: &Code) -> Result<Line> {
        let format = |link: &Link| {
            let format = LineFormat::new(link, code, self.interleave.unwrap_or(1), self.puncture)?;
            let format = LineFormat { zeros: self.zeros, has_bursts: self.inner.is_some(), ..format };
            format.protocol.check(&format).map(|()| format)
        };
        let Some(rate) = self.inner else {
            if self.inner_taps.is_some() || self.qpsk || self.soft_bits.is_some() || self.viterbi.is_some() {
                return Err(Error::new(
                    "--inner-taps, --qpsk, --soft-bits and --viterbi are for an inner code; add its rate, as in --inner 1/2",
                ));
            }
            return Ok(Line { format: format(link)?, nrzm: self.nrzm, inner: None });
        };
        let format = format(&link.clone().with_line_bits(1))?;
        let share = format.efficiency();
        Ok(Line { format, nrzm: self.nrzm, inner: Some(self.inner_code(link, rate, share)?) })
    }

    /// An inner code of which this `share` of the bits counts towards `--rate`.
    pub(super) fn inner_code(&self, link: &Link, rate: InnerRate, share: f64) -> Result<InnerCode> {
        let (beat_values, soft_bits) =
            (link.line_bits.unwrap_or(1), self.soft_bits.unwrap_or(InnerCode::USUAL_SOFT_BITS));
        if beat_values != 1 && (beat_values, rate) != (2, InnerRate::Half) {
            return Err(Error::new(format!(
                "--line-bits {beat_values} is more than a Viterbi decoder takes in a cycle; use 1, or at rate 1/2 also 2"
            )));
        }
        if !(1..=8).contains(&soft_bits) {
            return Err(Error::new(format!("--soft-bits {soft_bits} is out of range; use 1 to 8")));
        }
        let taps = self.inner_taps.unwrap_or(link.protocol.inner_taps(rate));
        let serial =
            InnerCode { rate, taps, qpsk: self.qpsk, soft_bits, beat_values, viterbi: Viterbi::Serial };
        let per_cycle = share * rate.value() * beat_values as f64 / inner::cycles_per_beat(&serial) as f64;
        let has_time = rate::request(self)?.is_some_and(|(bits, mhz)| per_cycle * mhz * 1e6 >= bits);
        Ok(InnerCode {
            viterbi: self.viterbi.unwrap_or(if has_time { Viterbi::Serial } else { Viterbi::Parallel }),
            ..serial
        })
    }

    /// With what was chosen for an `inner` code filled in, or with none.
    pub(super) fn with_inner(self, inner: Option<InnerCode>) -> Self {
        Self {
            inner: inner.map(|inner| inner.rate),
            inner_taps: inner.map(|inner| inner.taps),
            qpsk: inner.is_some_and(|inner| inner.qpsk),
            soft_bits: inner.map(|inner| inner.soft_bits),
            viterbi: inner.map(|inner| inner.viterbi),
            ..self
        }
    }
}
