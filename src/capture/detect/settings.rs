//! From a run of roots to settings that a user can type.

use super::lens::{is_common, mirror, Lens};
use super::roots::Roots;
use crate::code::model::Reversal;
use crate::code::{gcd, Code, Preset, PRESETS};

/// One way to describe a capture's words.
#[derive(Clone, Debug)]
pub struct Settings {
    pub code: Code,
    pub dual_basis: bool,
    pub reversal: Reversal,
}

impl Settings {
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
        2 * (m - 2) * usize::from(is_usual) + m * usize::from(self.presets().next().is_some())
    }

    /// Lower is likelier.
    pub(super) fn rank(&self) -> impl Ord {
        let reversals = u8::from(self.reversal.bits) + u8::from(self.reversal.symbols);
        let is_preset = self.presets().next().is_some();
        let is_rare_field = !is_common(self.code.poly());
        let walks_backwards = 2 * self.code.root_step() > self.code.field().order();
        let is_usual = self.has_usual_roots() && self.is_plausible();
        (
            !is_preset,
            !is_usual,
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

pub fn with_length(code: &Code, n: usize) -> Option<Code> {
    Code::new(n, n.checked_sub(code.parity())?, code.poly(), code.first_root(), code.root_step()).ok()
}

/// Every full-length code and reversal that has the roots found.
pub fn descriptions(lens: &Lens, roots: Roots, hinted_step: Option<usize>) -> Vec<Settings> {
    let order = lens.field.order();
    // A lone root has any step.
    let step = hinted_step.filter(|&step| roots.count == 1 && step < order && gcd(step, order) == 1);
    let step = step.unwrap_or(roots.step);
    let mut all = Vec::new();
    for reversal in
        Reversal::ALL.into_iter().filter(|reversal| !lens.dual_basis || reversal.bits == lens.mirrored)
    {
        let mirrors_field = reversal.bits && !lens.dual_basis;
        let poly = if mirrors_field { mirror(lens.field.poly()) } else { lens.field.poly() };
        let sign = if mirrors_field == reversal.symbols { 1 } else { order - 1 };
        // The run can be walked from either end.
        for (start, step) in [(roots.start, step), (roots.start + step * (roots.count - 1), order - step)] {
            let (start, step) = (sign * (start % order) % order, sign * step % order);
            let first_root = (0..order).find(|root| root * step % order == start);
            let code =
                first_root.and_then(|root| Code::new(order, order - roots.count, poly, root, step).ok());
            all.extend(code.map(|code| Settings { code, dual_basis: lens.dual_basis, reversal }));
        }
    }
    all
}
