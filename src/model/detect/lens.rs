//! The ways to take a file's symbols as elements of a field.
//!
//! Reversal needs no lens of its own. Reversed symbols make a codeword with the inverse roots, and
//! mirrored bits make one in the field of the mirrored polynomial. Only the dual basis breaks that.

use super::{allows, Hints};
use crate::code::{dual_basis, Field, Symbol, PRESETS};
use crate::model::Reversal;

/// Multiplications to spend on a common polynomial, and on all the others together.
const COMMON_EFFORT: usize = 32_000_000;
const OTHERS_EFFORT: usize = 256_000_000;

#[derive(Clone)]
pub struct Lens {
    pub field: Field,
    pub dual_basis: bool,
    /// With the dual basis: whether the bits are mirrored first.
    pub mirrored: bool,
    pub is_common: bool,
    /// How many symbols it can afford to evaluate at every element.
    pub symbol_budget: usize,
}

impl Lens {
    /// Adds the symbol at `position` to the sum for each α^j. Where the sum over a stretch of symbols
    /// is zero, α^j is a root of that stretch.
    pub fn accumulate(&self, sums: &mut [Symbol], symbol: Symbol, position: usize) {
        let mut symbol = [symbol];
        Reversal { bits: self.mirrored, symbols: false }.apply(&mut symbol, self.field.m());
        let element = if self.dual_basis { dual_basis::from_dual(symbol[0]) } else { symbol[0] };
        self.field.add_term(sums, element, position);
    }
}

/// The polynomial whose roots are the inverses of those of `poly`.
pub fn mirror(poly: u32) -> u32 {
    poly.reverse_bits() >> poly.leading_zeros()
}

/// Whether `poly` is the textbook one of its width, or a preset's.
pub fn is_common(poly: u32) -> bool {
    Field::usual_poly(poly.ilog2() as usize).is_ok_and(|usual| usual == poly)
        || PRESETS.iter().any(|preset| preset.parameters.2 == poly)
}

/// The lenses of width `m` that the hints allow, the likeliest first.
pub fn all(m: usize, hints: &Hints, common_only: bool) -> Vec<Lens> {
    let mut polys: Vec<u32> = match hints.poly {
        Some(poly) => vec![poly, mirror(poly)],
        None => Field::primitive_polys(m).collect(),
    };
    polys.sort_by_key(|&poly| (!is_common(poly), !is_common(mirror(poly))));
    let mut lenses = Vec::new();
    for field in polys.iter().filter_map(|&poly| Field::new(poly).ok()) {
        let poly = field.poly();
        let is_common = hints.poly.is_some() || is_common(poly) || is_common(mirror(poly));
        let effort = if is_common { COMMON_EFFORT } else { COMMON_EFFORT.min(OTHERS_EFFORT / polys.len()) };
        let symbol_budget = effort / field.order();
        for (dual_basis, mirrored) in [(false, false), (true, false), (true, true)] {
            let exists = !dual_basis || poly == dual_basis::POLY;
            if exists && allows(hints.dual_basis, dual_basis) && (is_common || !common_only) {
                lenses.push(Lens { field: field.clone(), dual_basis, mirrored, is_common, symbol_budget });
            }
        }
    }
    lenses
}
