//! Running sums of a stream. A stretch has α^j as a root where the sums at its two ends agree, so
//! trying a place and a length for a word costs a comparison and no arithmetic.

use super::basis::Basis;
use super::roots::Roots;
use crate::code::{Field, Symbol};

/// Sums the terms of one sequence of elements, at any power of α.
pub struct Summer {
    /// Zero points past the powers, at zeros.
    logs: Vec<usize>,
    powers: Vec<Symbol>,
    order: usize,
}

impl Summer {
    pub fn new(field: &Field, elements: impl Iterator<Item = Symbol>) -> Self {
        let order = field.order();
        let mut powers: Vec<_> = (0..2 * order).map(|exponent| field.alpha_pow(exponent as i64)).collect();
        powers.resize(3 * order, 0);
        Self {
            logs: elements.map(|element| field.log(element).unwrap_or(2 * order)).collect(),
            powers,
            order,
        }
    }

    /// Sets `sums[i]` to the sum of the first i + 1 terms, at α^`root`.
    pub fn fill(&self, root: usize, sums: &mut [Symbol]) {
        let (mut sum, mut exponent, step) = (0, 0usize, self.order - root);
        for (slot, &log) in sums.iter_mut().zip(&self.logs) {
            sum ^= self.powers[log + exponent];
            *slot = sum;
            exponent += step;
            exponent = exponent.min(exponent.wrapping_sub(self.order));
        }
    }
}

/// For every place in an interleaved stream, what its word's symbols before it add up to.
pub struct Prefixes {
    /// The sums at several roots, side by side.
    sums: Vec<u64>,
    /// How often the symbol has changed.
    changes: Vec<u32>,
    depth: usize,
}

impl Prefixes {
    pub fn new(stream: &[Symbol], basis: &Basis, depth: usize, roots: Roots) -> Self {
        let (m, order) = (basis.field.m(), basis.field.order());
        // A root at either end of a run may be there by chance.
        let spare = roots.count.saturating_sub(u64::BITS as usize / m);
        let exponents: Vec<_> = roots.exponents(order).skip(spare / 2).take(roots.count - spare).collect();
        let mut sums = vec![0u64; stream.len() + depth];
        let mut row = vec![0; stream.len() / depth + 1];
        for phase in 0..depth {
            let elements = stream.iter().skip(phase).step_by(depth).map(|&symbol| basis.element(symbol));
            let summer = Summer::new(&basis.field, elements);
            for &root in &exponents {
                summer.fill(root, &mut row);
                for (sums, &sum) in sums.iter_mut().skip(phase + depth).step_by(depth).zip(&row) {
                    *sums = *sums << m | u64::from(sum);
                }
            }
        }
        let mut changes = vec![0; stream.len()];
        for place in depth..stream.len() {
            changes[place] = changes[place - depth] + u32::from(stream[place] != stream[place - depth]);
        }
        Self { sums, changes, depth }
    }

    /// How many places a word can start at, in frames of `length`.
    pub fn places(&self, length: usize) -> usize {
        self.sums.len().saturating_sub(length)
    }

    /// Whether the word that starts at `place` is zero at the roots.
    pub fn is_clean(&self, place: usize, length: usize) -> bool {
        self.sums[place] == self.sums[place + length]
    }

    /// Whether it is clean, and more than one symbol over and over.
    pub fn is_clean_and_busy(&self, place: usize, length: usize) -> bool {
        self.is_clean(place, length) && self.changes[place] != self.changes[place + length - self.depth]
    }
}
