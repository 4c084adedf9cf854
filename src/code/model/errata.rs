//! From syndromes to errors: Massey's algorithm with division, a root search and Forney's formula.
//!
//! The hardware's solvers are all inversionless, so a slip in one of them is not repeated here.
//! Polynomials in this file have their constant term first.

use crate::code::{Code, Field, Symbol};

/// The (degree, value) of each erratum that explains `syndromes` in a word of `length` symbols,
/// if 2·errors + erasures ≤ n−k. The `erased` degrees are distinct.
pub fn find(
    code: &Code,
    syndromes: &[Symbol],
    erased: &[usize],
    length: usize,
) -> Option<Vec<(usize, Symbol)>> {
    let field = code.field();
    // Read backwards, the product of (x + X) is the product of (1 + X·x).
    let erasure_locator = field.poly_with_roots(erased.iter().map(|&degree| code.beta_pow(degree as i64)));
    let locator = berlekamp_massey(field, syndromes, erasure_locator);
    let count = locator.len() - 1;
    if 2 * count > code.parity() + erased.len() {
        return None;
    }
    let degrees = root_degrees(code, &locator, length);
    if degrees.len() != count {
        return None;
    }
    let evaluator: Vec<Symbol> = (0..count).map(|i| product_term(field, &locator, syndromes, i)).collect();
    let value_at = |degree: usize| {
        let x = code.beta_pow(-(degree as i64));
        let odd_terms =
            field.mul(x, field.evaluate(locator.iter().skip(1).step_by(2).rev(), field.mul(x, x)));
        let scale = code.beta_pow(-((degree * code.first_root()) as i64));
        field.mul(field.mul(scale, field.evaluate(evaluator.iter().rev(), x)), field.inv(odd_terms))
    };
    Some(degrees.into_iter().map(|degree| (degree, value_at(degree))).collect())
}

/// The coefficient of x^i in a(x)·b(x), where b has more than i terms.
fn product_term(field: &Field, a: &[Symbol], b: &[Symbol], i: usize) -> Symbol {
    a.iter().zip(b[..=i].iter().rev()).fold(0, |sum, (&a, &b)| sum ^ field.mul(a, b))
}

/// The shortest register that makes `syndromes` and has the erasures' roots. The result has one
/// more term than the register has stages, even where its top terms are zero.
pub fn berlekamp_massey(field: &Field, syndromes: &[Symbol], mut locator: Vec<Symbol>) -> Vec<Symbol> {
    let erasures = locator.len() - 1;
    let mut previous = locator.clone();
    let mut previous_discrepancy = 1;
    let mut shift = 0;
    for step in erasures..syndromes.len() {
        shift += 1;
        let discrepancy = product_term(field, &locator, syndromes, step);
        if discrepancy == 0 {
            continue;
        }
        let replaced = (shift + previous.len() > locator.len()).then(|| locator.clone());
        locator.resize(locator.len().max(shift + previous.len()), 0);
        let scale = field.mul(discrepancy, field.inv(previous_discrepancy));
        for (term, &old) in locator[shift..].iter_mut().zip(&previous) {
            *term ^= field.mul(scale, old);
        }
        if let Some(replaced) = replaced {
            (previous, previous_discrepancy, shift) = (replaced, discrepancy, 0);
        }
    }
    locator
}

/// The degrees d below `length` at which locator(β^−d) = 0.
fn root_degrees(code: &Code, locator: &[Symbol], length: usize) -> Vec<usize> {
    let mut sums = vec![0; length];
    for (i, &coefficient) in locator.iter().enumerate() {
        code.field().add_term(&mut sums, coefficient, i * code.root_step());
    }
    (0..length).filter(|&degree| sums[degree] == 0).collect()
}
