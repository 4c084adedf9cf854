//! What a bounded-distance decoder achieves, from the binomial distribution.

use std::f64::consts::{LN_2, SQRT_2};

use crate::code::Code;

/// The chance that a word has more than t wrong symbols, and so does not come back right.
pub fn word_error_rate(code: &Code, input_ber: f64) -> f64 {
    too_many_errors(code, input_ber).map(|(_, chance)| chance).sum::<f64>().min(1.0)
}

/// The bit error rate if every such word passes unchanged. Miscorrection adds to it.
pub fn bit_error_rate(code: &Code, input_ber: f64) -> f64 {
    let wrong_symbols: f64 = too_many_errors(code, input_ber).map(|(errors, chance)| errors * chance).sum();
    wrong_symbols / code.n() as f64 * input_ber / symbol_error_rate(code, input_ber)
}

/// The input bit error rate at which `rate`, one of the two functions above, is `target`.
pub fn input_ber_for(code: &Code, rate: fn(&Code, f64) -> f64, target: f64) -> f64 {
    solve(-100.0, -LN_2, |ln_ber| rate(code, ln_ber.exp()) < target).exp()
}

/// The Eb/N0 saved at `output_ber`, in dB, for binary signalling in Gaussian noise, net of the parity's energy.
pub fn net_coding_gain(code: &Code, output_ber: f64) -> f64 {
    let amplitude = |ber: f64| solve(0.0, 40.0, |x| libm::erfc(x / SQRT_2) / 2.0 > ber);
    let input_ber = input_ber_for(code, bit_error_rate, output_ber);
    20.0 * (amplitude(output_ber) / amplitude(input_ber)).log10()
        + 10.0 * (code.k() as f64 / code.n() as f64).log10()
}

/// log2 of the chance that `length` random symbols lie within `distance` of a codeword.
pub fn log2_chance_within(code: &Code, length: usize, distance: usize) -> f64 {
    let log2_patterns =
        |errors| log2_choose(length, errors) + errors as f64 * (code.field().order() as f64).log2();
    // Relative to the last and largest term, which alone may overflow.
    let sum: f64 =
        (0..=distance).map(|errors| (log2_patterns(errors) - log2_patterns(distance)).exp2()).sum();
    log2_patterns(distance) + sum.log2() - (code.m() * code.parity()) as f64
}

/// log2 of the binomial coefficient.
pub fn log2_choose(n: usize, k: usize) -> f64 {
    let ln_factorial = |x: usize| libm::lgamma(x as f64 + 1.0);
    (ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)) / LN_2
}

fn symbol_error_rate(code: &Code, input_ber: f64) -> f64 {
    -(code.m() as f64 * (-input_ber).ln_1p()).exp_m1()
}

/// Each number of wrong symbols above t, and its chance.
fn too_many_errors(code: &Code, input_ber: f64) -> impl Iterator<Item = (f64, f64)> {
    let (n, wrong) = (code.n(), symbol_error_rate(code, input_ber));
    (code.t() + 1..=n).map(move |errors| {
        let ln_one_pattern = errors as f64 * wrong.ln() + (n - errors) as f64 * (-wrong).ln_1p();
        (errors as f64, (log2_choose(n, errors) * LN_2 + ln_one_pattern).exp())
    })
}

/// The point between `low` and `high` at which `is_below` turns false.
fn solve(mut low: f64, mut high: f64, is_below: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (low + high) / 2.0;
        *(if is_below(middle) { &mut low } else { &mut high }) = middle;
    }
    high
}
