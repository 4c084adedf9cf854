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

/// The bit error rate of hard decisions on binary signalling in Gaussian noise. The energy `ebn0_db` is that of a
/// bit of message, which its share of the parity has to come out of.
pub fn input_ber_at(code: &Code, ebn0_db: f64) -> f64 {
    gaussian_tail((2.0 * code_rate(code) * 10f64.powf(ebn0_db / 10.0)).sqrt())
}

/// The inverse of [`input_ber_at`].
pub fn ebn0_db(code: &Code, input_ber: f64) -> f64 {
    uncoded_ebn0_db(input_ber) - 10.0 * code_rate(code).log10()
}

/// The Eb/N0, in dB, that a code saves which turns `input_ber` into `output_ber`.
pub fn net_coding_gain(code: &Code, input_ber: f64, output_ber: f64) -> f64 {
    uncoded_ebn0_db(output_ber) - ebn0_db(code, input_ber)
}

fn uncoded_ebn0_db(ber: f64) -> f64 {
    let amplitude = solve(0.0, 40.0, |x| gaussian_tail(x) > ber);
    10.0 * (amplitude * amplitude / 2.0).log10()
}

fn gaussian_tail(x: f64) -> f64 {
    libm::erfc(x / SQRT_2) / 2.0
}

fn code_rate(code: &Code) -> f64 {
    code.k() as f64 / code.n() as f64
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
pub(super) fn solve(mut low: f64, mut high: f64, is_below: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (low + high) / 2.0;
        *(if is_below(middle) { &mut low } else { &mut high }) = middle;
    }
    high
}
