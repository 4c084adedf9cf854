//! The lenses to try.

use super::hints::{allows, Hints};
use super::lens::{is_common, mirror, Lens};
use crate::code::{dual_basis, Field};

/// Multiplications to spend on a common polynomial, and on all the others together.
const COMMON_EFFORT: usize = 32_000_000;
const OTHERS_EFFORT: usize = 256_000_000;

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
