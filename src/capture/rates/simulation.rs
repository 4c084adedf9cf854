//! Error rates measured by sending words through the channel and the software decoder.

use rand::Rng;

use super::bursts::{geometric, Bursts};
use super::scenario::Scenario;
use crate::code::model::Codec;
use crate::code::Symbol;

/// A point is measured until this many frames came back wrong, which gives about ±10%.
const ENOUGH_WRONG_FRAMES: u64 = 400;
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
    pub(super) fn of(events: f64, trials: f64) -> Self {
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

/// Wrong things that come a frameful at a time. Counting them as independent would make the interval too narrow.
#[derive(Default)]
struct Clusters {
    count: u64,
    sum: f64,
    sum_of_squares: f64,
}

impl Clusters {
    fn add(&mut self, size: u32) {
        self.count += u64::from(size > 0);
        self.sum += f64::from(size);
        self.sum_of_squares += f64::from(size).powi(2);
    }

    /// `usual_size` stands in if there was no cluster.
    fn estimate(&self, trials: f64, usual_size: usize) -> Estimate {
        let size = if self.count > 0 { self.sum_of_squares / self.sum } else { usual_size as f64 };
        Estimate::of(self.sum / size, trials / size)
    }
}

/// Sends whole frames until they hold `max_words` words, or enough of them have come back wrong.
pub fn simulate(scenario: &Scenario, input_ber: f64, max_words: u64, random: &mut impl Rng) -> Measurement {
    let (code, codec) = (&scenario.code, Codec::new(&scenario.code));
    let (m, depth) = (code.m(), scenario.burst.map_or(1, |_| scenario.depth));
    // The code is linear, so what the decoder does depends on the errors alone: one message will do.
    let message: Vec<Symbol> = (0..code.k()).map(|_| random.gen_range(0..1 << m)).collect();
    let sent = codec.encode(&message);
    let (mut words, mut flagged_words, mut miscorrected_words) = (0, 0, 0);
    let (mut wrong_words, mut wrong_bits) = (Clusters::default(), Clusters::default());
    while words < max_words && wrong_words.count < ENOUGH_WRONG_FRAMES {
        words += depth as u64;
        let (mut frame, bits) = (vec![sent.clone(); depth], depth * code.n() * m);
        let flip = |bit: usize| frame[bit / m % depth][bit / m / depth] ^= 1 << (bit % m);
        match scenario.burst {
            Some(mean_bits) => Bursts::new(mean_bits, input_ber).send(bits, random, flip),
            None => send_independently(bits, input_ber, random, flip),
        }
        let (mut words_in_frame, mut bits_in_frame) = (0, 0);
        for mut word in frame {
            let verdict = codec.decode(&mut word, &[]);
            if word != sent {
                *(if verdict.is_some() { &mut miscorrected_words } else { &mut flagged_words }) += 1;
                words_in_frame += 1;
                bits_in_frame +=
                    word.iter().zip(&sent).map(|(got, sent)| (got ^ sent).count_ones()).sum::<u32>();
            }
        }
        wrong_words.add(words_in_frame);
        wrong_bits.add(bits_in_frame);
    }
    let bits_in_failure = (code.t() + 1) * scenario.burst.map_or(1, |_| depth * m / 2);
    Measurement {
        input_ber,
        words,
        flagged_words,
        miscorrected_words,
        word_errors: wrong_words.estimate(words as f64, depth),
        bit_errors: wrong_bits.estimate(words as f64 * (code.n() * m) as f64, bits_in_failure),
    }
}

fn send_independently(bits: usize, chance: f64, random: &mut impl Rng, mut flip: impl FnMut(usize)) {
    // By the gaps between flips, so that the work is per error and not per bit.
    let mut bit = geometric(chance, random);
    while bit < bits {
        flip(bit);
        bit = (bit + 1).saturating_add(geometric(chance, random));
    }
}
