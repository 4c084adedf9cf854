//! What a demodulator makes of channel bits.

use rand::Rng;
use rsfec::internals::soft;
use rsfec::Symbol;

use crate::link::line::TestLink;

pub const RATES: [&str; 5] = ["1/2", "2/3", "3/4", "5/6", "7/8"];

/// ±1 for each of `bits`, in nearly Gaussian noise of this `deviation`.
pub fn noisy(bits: &[Symbol], deviation: f32, random: &mut impl Rng) -> Vec<f32> {
    let mut noise = || (0..12).map(|_| random.gen::<f32>()).sum::<f32>() - 6.0;
    bits.iter().map(|&bit| 2.0 * f32::from(bit) - 1.0 + deviation * noise()).collect()
}

/// Only noise, as strong as a signal.
pub fn hiss(count: usize, random: &mut impl Rng) -> Vec<f32> {
    (0..count).map(|_| random.gen_range(-1.7..1.7)).collect()
}

/// I and Q after so many quarter `turns`. From four turns on, they are mirrored first.
pub fn turned(values: &[f32], turns: usize) -> Vec<f32> {
    let turn = |pair: &[f32]| {
        let mirrored = if turns < 4 { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
        (0..turns).fold(mirrored, |[i, q], _| [-q, i])
    };
    values.chunks_exact(2).flat_map(turn).collect()
}

impl TestLink {
    /// `values` as its receiver takes them.
    pub fn soft(&self, values: &[f32]) -> Vec<Symbol> {
        soft::quantise(values, self.line.value_bits())
    }

    /// Bursts of so many `frames`, each under an alignment of its own, with silence, noise or nothing between them.
    pub fn troubled_values(&self, bursts: usize, frames: usize, random: &mut impl Rng) -> Vec<Symbol> {
        let (inner, mut values) = (self.line.inner.unwrap(), Vec::new());
        for burst in 0..bursts {
            let deviation = [0.05, 0.3][random.gen_range(0..2)];
            let sent = noisy(&self.send(&self.messages(frames, random)), deviation, random);
            values.extend(turned(
                &sent,
                if inner.qpsk && burst > 0 { random.gen_range(0..8) } else { 2 * (burst % 2) },
            ));
            let gap = [1, 7, 900][random.gen_range(0..3)];
            values.extend(if random.gen() { hiss(gap, random) } else { vec![0.0; gap] });
        }
        self.soft(&values)
    }
}
