//! From a run of roots to settings that a user can type.

use std::cmp::Reverse;

use super::basis::{is_common, mirror, Basis, BasisKey};
use super::roots::Roots;
use crate::code::model::Reversal;
use crate::code::{gcd, Code, Preset, PRESETS};
use crate::link::{Link, Marker, Scrambler};

/// What is XORed onto each frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mask {
    Known(Option<Scrambler>),
    /// Something else that is the same for every frame.
    Unknown,
}

impl Mask {
    pub const NONE: Self = Self::Known(None);

    pub fn name(self) -> String {
        let Self::Known(scrambler) = self else { return "unknown".to_owned() };
        Scrambler::name(scrambler)
    }
}

/// One way to describe a capture's frames.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub code: Code,
    pub dual_basis: bool,
    pub depth: usize,
    pub reversal: Reversal,
    pub marker: Option<Marker>,
    pub mask: Mask,
    /// A standard link that no marker and mask describe.
    pub standard: Option<Link>,
}

impl Settings {
    /// Of bare words, in the code's own order.
    pub(super) fn new(code: Code, dual_basis: bool, depth: usize) -> Self {
        let (reversal, mask) = (Reversal::default(), Mask::NONE);
        Self { code, dual_basis, depth, reversal, marker: None, mask, standard: None }
    }

    /// The same with words of `n` symbols, and as much parity.
    pub(super) fn with_length(&self, n: usize) -> Option<Self> {
        let (code, k) = (&self.code, n.checked_sub(self.code.parity())?);
        let code = Code::new(n, k, code.poly(), code.first_root(), code.root_step()).ok()?;
        Some(Self { code, ..self.clone() })
    }

    /// The link that a receiver needs, if one can take these frames.
    pub fn link(&self) -> Option<Link> {
        let Mask::Known(scrambler) = self.mask else { return None };
        self.standard.clone().or(self.marker.map(|marker| Link::marked(marker, scrambler)))
    }

    pub fn frame_length(&self) -> usize {
        self.code.n() * self.depth
    }

    pub(super) fn frame_bits(&self) -> usize {
        self.frame_length() * self.code.m()
    }

    pub(super) fn frame_parity(&self) -> usize {
        self.code.parity() * self.depth
    }

    /// The basis in which the file's symbols show the code's roots.
    pub(super) fn basis(&self) -> BasisKey {
        let (poly, dual, mirrored) = (self.code.poly(), self.dual_basis, self.reversal.bits);
        (if mirrored && !dual { mirror(poly) } else { poly }, dual, mirrored && dual)
    }

    pub(super) fn is_preset(&self) -> bool {
        self.presets().next().is_some()
    }

    /// The presets that have this code, perhaps in the other basis.
    pub fn presets(&self) -> impl Iterator<Item = &'static Preset> + '_ {
        relatives(&self.code).filter(|preset| preset.parameters.0 == self.code.n())
    }

    /// The shortest preset of which this code is a shortened form.
    pub fn parent(&self) -> Option<&'static Preset> {
        relatives(&self.code).min_by_key(|preset| preset.parameters.0)
    }

    /// Whether the roots are where people usually put them.
    fn has_usual_roots(&self) -> bool {
        self.code.root_step() == 1 && self.code.first_root() <= 1 || self.parent().is_some()
    }

    /// Whether anyone would have designed this: a rare field and a reversal together are too far-fetched.
    /// Words that only run backwards always are, with the smaller of their two steps.
    pub(super) fn is_plausible(&self) -> bool {
        let is_usual = self.has_usual_roots() && is_common(self.code.poly());
        is_usual || !self.reversal.bits && 2 * self.code.root_step() < self.code.field().order()
    }

    /// log2 of how much likelier than arbitrary roots these are, before any word is seen.
    pub(super) fn familiarity(&self) -> usize {
        let m = self.code.m();
        let is_usual = self.has_usual_roots() && self.is_plausible();
        2 * (m - 2) * usize::from(is_usual) + m * usize::from(self.is_preset())
    }

    /// Lower is likelier.
    pub(super) fn rank(&self) -> impl Ord {
        let reversals = u8::from(self.reversal.bits) + u8::from(self.reversal.symbols);
        let is_rare_field = !is_common(self.code.poly());
        let walks_backwards = 2 * self.code.root_step() > self.code.field().order();
        let is_usual = self.has_usual_roots() && self.is_plausible();
        let is_expected = (self.is_preset(), is_usual);
        (
            Reverse(is_expected),
            walks_backwards,
            reversals > 0,
            is_rare_field,
            reversals,
            self.code.root_step(),
        )
    }
}

/// The presets with the same field and roots as `code`, and words at least as long.
fn relatives(code: &Code) -> impl Iterator<Item = &'static Preset> + '_ {
    PRESETS.iter().filter(|preset| {
        let (n, k, poly, first_root, root_step) = preset.parameters;
        n >= code.n()
            && (n - k, poly, first_root, root_step)
                == (code.parity(), code.poly(), code.first_root(), code.root_step())
    })
}

/// Every full-length code and reversal that has the roots found.
pub fn descriptions(basis: &Basis, roots: Roots, depth: usize, hinted_step: Option<usize>) -> Vec<Settings> {
    let order = basis.field.order();
    // A lone root has any step.
    let step = hinted_step.filter(|&step| roots.count == 1 && step < order && gcd(step, order) == 1);
    let step = step.unwrap_or(roots.step);
    let mut all = Vec::new();
    for reversal in
        Reversal::ALL.into_iter().filter(|reversal| !basis.dual_basis || reversal.bits == basis.mirrored)
    {
        let mirrors_field = reversal.bits && !basis.dual_basis;
        let poly = if mirrors_field { mirror(basis.field.poly()) } else { basis.field.poly() };
        let sign = if mirrors_field == reversal.symbols { 1 } else { order - 1 };
        // The run can be walked from either end.
        for (start, step) in [(roots.start, step), (roots.start + step * (roots.count - 1), order - step)] {
            let (start, step) = (sign * (start % order) % order, sign * step % order);
            let first_root = (0..order).find(|root| root * step % order == start);
            let code =
                first_root.and_then(|root| Code::new(order, order - roots.count, poly, root, step).ok());
            all.extend(
                code.map(|code| Settings { reversal, ..Settings::new(code, basis.dual_basis, depth) }),
            );
        }
    }
    all
}
