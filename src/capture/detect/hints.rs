//! What the user already knows, and how much evidence the rest needs.

use std::ops::RangeInclusive;

use super::basis::{is_common, mirror, Basis};
use super::capture::Cut;
use super::roots::Roots;
use super::settings::Settings;
use crate::code::{dual_basis, Code, Field, PRESETS};
use crate::link::inner::{InnerRate, InnerTaps};
use crate::link::{Marker, Scrambler};

/// The deepest interleaving.
pub const MAX_DEPTH: usize = 256;

/// Bits of evidence asked for beyond those that the choices use up. Real data is not random, and each
/// open choice is one more way for its patterns to pass as a code.
const MARGIN_BITS: f64 = 8.0;
const MARGIN_BITS_PER_CHOICE: f64 = 2.0;

/// Multiplications to spend on a common polynomial, and on all the others together.
const COMMON_EFFORT: usize = 32_000_000;
const OTHERS_EFFORT: usize = 256_000_000;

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
    /// The marker and scrambler of a link.
    pub marking: Option<(Marker, Option<Scrambler>)>,
    /// The capture starts with a frame.
    pub is_aligned: bool,
    pub inner: Option<InnerRate>,
    pub inner_taps: Option<InnerTaps>,
    /// These two are searched for unless they are set.
    pub qpsk: bool,
    pub nrzm: bool,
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

    /// The bases of width `m` that the hints allow, the likeliest first.
    pub(super) fn bases(&self, m: usize, common_only: bool) -> Vec<Basis> {
        let mut polys: Vec<u32> = match self.poly {
            Some(poly) => vec![poly, mirror(poly)],
            None => Field::primitive_polys(m).collect(),
        };
        polys.sort_by_key(|&poly| (!is_common(poly), !is_common(mirror(poly))));
        let mut bases = Vec::new();
        for &poly in &polys {
            let is_common = self.poly.is_some() || is_common(poly) || is_common(mirror(poly));
            let Some(Ok(field)) = (is_common || !common_only).then(|| Field::new(poly)) else { continue };
            let effort =
                if is_common { COMMON_EFFORT } else { COMMON_EFFORT.min(OTHERS_EFFORT / polys.len()) };
            let symbol_budget = effort / field.order();
            for (dual_basis, mirrored) in [(false, false), (true, false), (true, true)] {
                if (!dual_basis || poly == dual_basis::POLY) && allows(self.dual_basis, dual_basis) {
                    let field = field.clone();
                    bases.push(Basis { field, dual_basis, mirrored, is_common, symbol_budget });
                }
            }
        }
        bases
    }

    /// The presets of width `m`, or the code that the hints spell out, in each basis that they may have.
    pub(super) fn known_codes(&self, m: usize) -> Vec<Settings> {
        let codes: Vec<_> = match *self {
            Self { n: Some(n), k: Some(k), poly: Some(poly), first_root: Some(root), root_step, .. } => {
                Code::new(n, k, poly, root, root_step.unwrap_or(1)).into_iter().collect()
            }
            _ => PRESETS.iter().map(|preset| preset.code()).collect(),
        };
        let mut known = Vec::new();
        for code in codes.iter().filter(|code| code.m() == m && allows(self.poly, code.poly())) {
            let bases = [false, true].into_iter().filter(|&dual| !dual || code.poly() == dual_basis::POLY);
            for dual in bases.filter(|&dual| allows(self.dual_basis, dual)) {
                let settings = Settings::new(code.clone(), dual, 1).with_length(self.n.unwrap_or(code.n()));
                known.extend(settings.filter(|settings| !known.contains(settings)));
            }
        }
        known
    }

    /// The widths of symbols that are searched behind a marker, the likeliest first.
    pub(super) fn line_widths(&self) -> impl Iterator<Item = usize> {
        self.m.map_or(vec![8, 10, 4, 5, 6, 7, 9], |m| vec![m]).into_iter()
    }

    /// The marker and scrambler to expect.
    pub(super) fn marking(&self) -> (Marker, Option<Scrambler>) {
        self.marking.unwrap_or((Marker::CCSDS, Some(Scrambler::CCSDS)))
    }

    /// The scramblers that have names, and the one that was given.
    pub(super) fn scramblers(&self) -> impl Iterator<Item = Option<Scrambler>> {
        let given = self.marking().1;
        Scrambler::NAMED.iter().map(|&(_, named)| named).filter(move |&named| named != given).chain([given])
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

    /// Those, and the choices of a code with these `roots`. Roots from α^0 or α^1 in a common field are a cheap guess.
    pub(super) fn choices(&self, basis: &Basis, roots: Roots, depth: usize, cut: Option<Cut>) -> Choices {
        let (m, order) = (basis.field.m(), basis.field.order());
        let choices = self.layout_choices(m, depth, cut).and(self.k.is_some(), 4);
        if basis.is_common && roots.are_usual(order) && m >= 8 {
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
