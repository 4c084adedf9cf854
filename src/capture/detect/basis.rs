//! The bases in which a file's symbols may stand for elements of GF(2^m): one for each primitive polynomial, and the
//! dual basis of CCSDS.
//!
//! Reversal needs no basis of its own. Reversed symbols make a codeword with the inverse roots, and mirrored bits make
//! one in the basis of the mirrored polynomial. Only the dual basis breaks that.

use crate::code::model::Reversal;
use crate::code::{dual_basis, Field, Symbol, PRESETS};

/// The polynomial, and whether the basis is dual and mirrored.
pub type BasisKey = (u32, bool, bool);

#[derive(Clone)]
pub struct Basis {
    pub field: Field,
    pub dual_basis: bool,
    /// With the dual basis: whether the bits are mirrored first.
    pub mirrored: bool,
    /// Whether the polynomial is a textbook's, a preset's or the user's. Those get more effort.
    pub is_common: bool,
    /// How many symbols a search may evaluate at every element of the field.
    pub symbol_budget: usize,
}

impl Basis {
    /// What tells it from the others.
    pub fn key(&self) -> BasisKey {
        (self.field.poly(), self.dual_basis, self.mirrored)
    }

    /// The element that a symbol of the file stands for.
    pub fn element(&self, symbol: Symbol) -> Symbol {
        if !self.dual_basis {
            return symbol;
        }
        let mut symbol = [symbol];
        Reversal { bits: self.mirrored, symbols: false }.apply(&mut symbol, self.field.m());
        dual_basis::from_dual(symbol[0])
    }

    /// The exponents j, in rising order, for which α^j is a root of `word`.
    pub fn roots_of(&self, word: &[Symbol]) -> Vec<usize> {
        let mut sums = vec![0; self.field.order()];
        for (position, &symbol) in word.iter().enumerate() {
            self.field.add_term(&mut sums, self.element(symbol), position);
        }
        (0..sums.len()).filter(|&exponent| sums[exponent] == 0).collect()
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
