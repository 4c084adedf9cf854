//! Error rates measured by sending words through the channel and the software decoder.

use rand::Rng;

use crate::code::Symbol;
use crate::model::Codec;

/// A point is measured until this many words came back wrong, which gives about ±10%.
const ENOUGH_WRONG_WORDS: u64 = 400;
/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.96;

/// A measured rate and its 95% confidence interval.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub rate: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    /// Wilson's score interval, which stays sound when there are few `events` or none.
    fn of(events: f64, trials: f64) -> Self {
        let centre = (events + Z * Z / 2.0) / (trials + Z * Z);
        let spread = Z * (events * (trials - events) / trials + Z * Z / 4.0).sqrt() / (trials + Z * Z);
        let low = if events > 0.0 { centre - spread } else { 0.0 };
        Self { rate: events / trials, low, high: (centre + spread).min(1.0) }
    }
}

/// The result at one input bit error rate.
#[derive(Clone, Debug)]
pub struct Measurement {
    pub input_ber: f64,
    pub words: u64,
    /// Words that the decoder gave up on.
    pub flagged_words: u64,
    /// Words that it accepted, but that were not what was sent.
    pub miscorrected_words: u64,
    pub word_errors: Estimate,
    /// Over all n symbols of each word.
    pub bit_errors: Estimate,
}

/// Sends up to `max_words` words, flipping each bit with chance `input_ber`.
pub fn simulate(codec: &Codec, input_ber: f64, max_words: u64, random: &mut impl Rng) -> Measurement {
    let code = codec.code();
    // The code is linear, so what the decoder does depends on the errors alone: one message will do.
    let message: Vec<Symbol> = (0..code.k()).map(|_| random.gen_range(0..1 << code.m())).collect();
    let sent = codec.encode(&message);
    let (mut words, mut flagged_words, mut miscorrected_words) = (0, 0, 0);
    let (mut wrong_bits, mut wrong_bits_squared) = (0.0, 0.0);
    while words < max_words && flagged_words + miscorrected_words < ENOUGH_WRONG_WORDS {
        words += 1;
        let mut word = sent.clone();
        flip_bits(&mut word, code.m(), input_ber, random);
        let verdict = codec.decode(&mut word, &[]);
        if word != sent {
            *(if verdict.is_some() { &mut miscorrected_words } else { &mut flagged_words }) += 1;
            let bits: f64 =
                word.iter().zip(&sent).map(|(got, sent)| f64::from((got ^ sent).count_ones())).sum();
            wrong_bits += bits;
            wrong_bits_squared += bits * bits;
        }
    }
    // Wrong bits come a wordful at a time. Counting them as independent would make the interval too narrow.
    let cluster = if wrong_bits > 0.0 { wrong_bits_squared / wrong_bits } else { (code.t() + 1) as f64 };
    let bits = words as f64 * (code.n() * code.m()) as f64;
    Measurement {
        input_ber,
        words,
        flagged_words,
        miscorrected_words,
        word_errors: Estimate::of((flagged_words + miscorrected_words) as f64, words as f64),
        bit_errors: Estimate::of(wrong_bits / cluster, bits / cluster),
    }
}

fn flip_bits(word: &mut [Symbol], m: usize, chance: f64, random: &mut impl Rng) {
    // The gaps between flips are geometric, so the work is per error and not per bit.
    let mut gap = || ((1.0 - random.gen::<f64>()).ln() / (-chance).ln_1p()) as usize;
    let mut bit = gap();
    while bit < word.len() * m {
        word[bit / m] ^= 1 << (bit % m);
        bit = (bit + 1).saturating_add(gap());
    }
}
