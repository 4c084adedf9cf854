//! Two ways to write a polynomial modulo the generator g(x). No hardware here.

use crate::code::{Code, Symbol};

pub enum Basis {
    /// By its values at the roots of g. Multiplying by x is then a constant for each symbol.
    Syndromes(Code),
    /// By its coefficients, lowest first. Holds x^e mod g for every e.
    Remainder(Vec<Vec<Symbol>>),
}

impl Basis {
    pub fn remainder(code: &Code) -> Self {
        let (generator, r) = (code.generator(), code.parity());
        let times_x = |power: &Vec<Symbol>| {
            let below = |i: usize| i.checked_sub(1).map_or(0, |i| power[i]);
            Some((0..r).map(|i| below(i) ^ code.field().mul(power[r - 1], generator[i])).collect())
        };
        let one = (0..r).map(|i| (i == 0).into()).collect();
        Self::Remainder(std::iter::successors(Some(one), times_x).take(code.field().order()).collect())
    }

    /// Symbol `row` of x^exponent. The exponent may be negative.
    pub fn power(&self, exponent: i64, row: usize) -> Symbol {
        match self {
            Self::Syndromes(code) => code.beta_pow((code.first_root() + row) as i64 * exponent),
            Self::Remainder(powers) => powers[exponent.rem_euclid(powers.len() as i64) as usize][row],
        }
    }

    /// An entry of the matrix that multiplies by x^exponent.
    pub fn shift(&self, exponent: i64, row: usize, column: usize) -> Symbol {
        match self {
            Self::Syndromes(_) if row != column => 0,
            Self::Syndromes(_) => self.power(exponent, row),
            Self::Remainder(_) => self.power(exponent + column as i64, row),
        }
    }

    /// For each symbol of this basis, the coefficients of the polynomial that it stands for, times x^exponent.
    pub fn coefficients(&self, exponent: i64) -> Vec<Vec<Symbol>> {
        match self {
            Self::Syndromes(code) => {
                let (field, r) = (code.field(), code.parity());
                // Lagrange: the polynomial that is zero at every other root.
                let through = |root: usize| {
                    let others =
                        || (0..r).filter(move |&other| other != root).map(|other| self.power(1, other));
                    let value =
                        others().fold(1, |product, other| field.mul(product, other ^ self.power(1, root)));
                    let scale = field.mul(field.inv(value), self.power(exponent, root));
                    field.poly_with_roots(others()).iter().rev().map(|&c| field.mul(c, scale)).collect()
                };
                (0..r).map(through).collect()
            }
            Self::Remainder(powers) => {
                let r = powers[0].len();
                (0..r).map(|column| (0..r).map(|row| self.shift(exponent, row, column)).collect()).collect()
            }
        }
    }
}
