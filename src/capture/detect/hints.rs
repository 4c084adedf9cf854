//! What the user already knows, and how much evidence the rest needs.

use std::ops::RangeInclusive;

use super::capture::Cut;
use super::lens::Lens;
use super::roots::Roots;
use crate::code::Code;

/// The deepest interleaving.
pub const MAX_DEPTH: usize = 256;

/// Bits of evidence asked for beyond those that the choices use up. Real data is not random, and each
/// open choice is one more way for its patterns to pass as a code.
const MARGIN_BITS: f64 = 8.0;
const MARGIN_BITS_PER_CHOICE: f64 = 2.0;

#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub n: Option<usize>,
    pub k: Option<usize>,
    pub m: Option<usize>,
    pub poly: Option<u32>,
    pub first_root: Option<usize>,
    pub root_step: Option<usize>,
    pub dual_basis: Option<bool>,
    pub interleave: Option<usize>,
    /// The capture starts with a frame.
    pub is_aligned: bool,
}

/// The guesses that went into a match. Among enough guesses, one fits by chance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    /// log2 of how many matches were as likely to be tried.
    pub bits: f64,
    count: usize,
}

impl Choices {
    /// With one more choice, among this many `ways`, unless it `is_given`.
    pub fn and(self, is_given: bool, ways: usize) -> Self {
        if is_given {
            return self;
        }
        Self { bits: self.bits + (ways.max(1) as f64).log2(), count: self.count + 1 }
    }

    /// The least evidence that counts.
    pub fn needed(self) -> f64 {
        self.bits + MARGIN_BITS + MARGIN_BITS_PER_CHOICE * self.count as f64
    }
}

impl Hints {
    pub(super) fn depths(&self) -> RangeInclusive<usize> {
        self.interleave.map_or(1..=MAX_DEPTH, |depth| depth..=depth)
    }

    pub(super) fn parity(&self) -> Option<usize> {
        self.n?.checked_sub(self.k?)
    }

    /// The choices of how frames lie. Small depths are tried first, and so cost less.
    pub(super) fn layout_choices(&self, m: usize, depth: usize, cut: Option<Cut>) -> Choices {
        Choices::default()
            .and(self.interleave.is_some() || self.n.is_some() && cut.is_none(), 2 * depth)
            .and(self.n.is_some() || cut.is_none(), 1 << m)
            .and(cut.is_none_or(|cut| cut.skip == 0), cut.map_or(1, |cut| cut.length / depth))
    }

    /// Those, and the choices of a code with these `roots`. The textbook's are among few.
    pub(super) fn choices(&self, lens: &Lens, roots: Roots, depth: usize, cut: Option<Cut>) -> Choices {
        let (m, order) = (lens.field.m(), lens.field.order());
        let choices = self.layout_choices(m, depth, cut).and(self.k.is_some(), 4);
        if lens.is_common && roots.are_usual(order) && m >= 8 {
            return choices.and(self.poly.is_some() && self.first_root.is_some(), 16);
        }
        (choices.and(self.poly.is_some(), order / (2 * m)))
            .and(self.first_root.is_some(), order)
            .and(self.root_step.is_some(), order / 4)
    }

    pub(super) fn agree_with(&self, code: &Code) -> bool {
        allows(self.k, code.k())
            && allows(self.poly, code.poly())
            && allows(self.first_root.map(|root| root % code.field().order()), code.first_root())
            && allows(self.root_step, code.root_step())
    }
}

/// Whether `value` agrees with a hint, if there is one.
pub fn allows<T: PartialEq>(hint: Option<T>, value: T) -> bool {
    hint.is_none_or(|hint| hint == value)
}
