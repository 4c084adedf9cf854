//! A code on a channel, and its calculated error rates.

use super::bursts::Bursts;
use super::theory;
use crate::code::Code;

/// What is counted after decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    Words,
    Bits,
}

#[derive(Clone, Debug)]
pub struct Scenario {
    pub code: Code,
    /// Words in a frame. It matters only with bursts.
    pub depth: usize,
    /// The mean bits in a burst. Without it, each bit is wrong independently.
    pub burst: Option<f64>,
}

impl Scenario {
    /// The highest input bit error rate that the channel can have.
    pub fn highest_ber(&self) -> f64 {
        self.burst.map_or(0.5, |_| Bursts::HIGHEST_BER)
    }

    /// What a bounded-distance decoder leaves wrong, if a word that it cannot correct passes unchanged.
    pub fn output(&self, rate: Rate, input_ber: f64) -> f64 {
        let in_bursts = |mean_bits: f64| Bursts::new(mean_bits, input_ber).rates(&self.code, self.depth);
        match (self.burst, rate) {
            (None, Rate::Words) => theory::word_error_rate(&self.code, input_ber),
            (None, Rate::Bits) => theory::bit_error_rate(&self.code, input_ber),
            (Some(mean_bits), Rate::Words) => in_bursts(mean_bits).0,
            (Some(mean_bits), Rate::Bits) => in_bursts(mean_bits).1,
        }
    }

    /// The input bit error rate at which the output's `rate` is `target`.
    pub fn input_ber_for(&self, rate: Rate, target: f64) -> f64 {
        let highest = self.highest_ber();
        theory::solve(-100.0, highest.ln(), |ln_ber| self.output(rate, ln_ber.exp()) < target)
            .exp()
            .min(highest)
    }
}
