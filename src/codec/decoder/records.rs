//! The records that pass between the decoder's stages, in their order.

use crate::codec::prelude::*;

record! {
    /// A word's syndromes S_0 to S_(r−1), and the locators of its erased symbols, followed by zeros.
    pub struct Syndromes {
        valid: Flag,
        values: Bus,
        erasures: Bus,
    }

    /// The syndromes of a word so far, after each of its beats. They are `valid` where a whole frame ends.
    pub struct Sums {
        syndromes: Syndromes,
        beat_valid: Flag,
        index: Wire,
        turn: Wire,
    }

    /// The error locator Λ, lowest term first.
    pub struct Locator {
        valid: Flag,
        terms: Bus,
        /// L, the number of roots that Λ must have. It can be more than Λ has room for.
        length: Wire,
        /// Flags a word that counting the roots would not.
        failed: Flag,
    }

    /// What a solver finds. Which polynomials it has besides Λ depends on its [`Formula`].
    pub struct Solution {
        locator: Locator,
        /// The evaluator ω.
        evaluator: Bus,
        /// B, the locator from before its last growth.
        auxiliary: Bus,
        /// The discrepancy of that growth.
        gamma: Wire,
    }

    /// Both formulas in one form: the error at a root x of Λ is x^e · N(x) / (Λodd(x) · D(x)).
    pub struct Fraction {
        locator: Locator,
        numerator: Bus,
        /// No lanes stand for D = 1.
        divisor: Bus,
    }

    /// The last beat of a word whose length varies.
    pub struct WordEnd {
        index: Wire,
        keep: Bus,
    }

    /// Which `beat` of a word the search is at. `first` and `last` mark the ends of its sweep.
    pub struct Marks {
        valid: Flag,
        first: Flag,
        last: Flag,
        beat: Wire,
    }

    /// The lanes of one beat at which Λ is zero.
    pub struct Roots {
        marks: Marks,
        found: Bus,
    }

    /// Whether a word has too few roots, and if not, how many.
    pub struct Outcome {
        failed: Flag,
        roots: Wire,
    }
}

/// How error values follow from a solver's [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Formula {
    /// x^`exponent` · ω(x) / Λodd(x).
    Forney { exponent: usize },
    /// γ · Λ_0 · x^(`exponent` + L − 1) / (Λodd(x) · B(x)).
    HoriguchiKoetter { exponent: usize },
}

impl Formula {
    pub fn exponent(self) -> usize {
        let (Self::Forney { exponent } | Self::HoriguchiKoetter { exponent }) = self;
        exponent
    }

    pub fn is_forney(self) -> bool {
        matches!(self, Self::Forney { .. })
    }
}

impl WordEnd {
    pub fn new(word: &WordFormat) -> Self {
        let keep = lanes(word.lanes, 1).only_if(word.variable_length);
        Self { index: word.beat_index().only_if(word.variable_length), keep }
    }
}
