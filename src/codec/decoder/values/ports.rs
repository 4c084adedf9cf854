//! What every kind of evaluator takes and gives.

use crate::code::Code;
use crate::codec::decoder::chien::Search;
use crate::codec::decoder::records::{Formula, Fraction, Marks, Roots, WordEnd};
use crate::codec::prelude::*;

#[derive(Clone, Copy, Debug)]
pub struct ValueSpec {
    pub formula: Formula,
    /// Whether Λ_0 is always 1.
    pub is_monic: bool,
    pub most: MostChanges,
    pub evaluators: Evaluators,
    /// Whether a shared evaluator looks up x^L, so that Horiguchi and Kötter's numerator is one symbol.
    pub looks_up_powers: bool,
    /// Whether the locator is moved up to degree t, so that this numerator has one term of a fixed degree.
    pub aligns_locator: bool,
    /// Whether a shared evaluator that takes a root every cycle sums its terms in a tree, and not by Horner's rule.
    pub sums_in_tree: bool,
    pub inverse: Inverse,
    /// Whether a numerator waits for the inverse as its multiples: more flip-flops, for a shorter path.
    pub holds_multiples: bool,
    /// Whether short delays have a reset. That changes no result, and keeps them out of LUT shift registers.
    pub resets_delays: bool,
    pub mapped_apart: bool,
}

impl ValueSpec {
    /// Whether a shared evaluator has to multiply by a power of x. One power cancels against the locator's odd terms.
    pub fn has_power(&self, code: &Code) -> bool {
        self.looks_up_powers || self.formula.exponent() % code.field().order() != 1
    }

    /// The power of x in the numerator's lowest term.
    pub fn lowest_power(&self) -> usize {
        self.formula.exponent() + if self.aligns_locator { self.most.symbols.saturating_sub(1) } else { 0 }
    }

    /// The shape in which a value takes a short delay.
    pub fn delayed(&self, value: &Wire) -> Wire {
        if self.resets_delays {
            value.reset_to(0)
        } else {
            value.clone()
        }
    }

    /// Whether a verdict waits for the error values. Without erasures every root changes its symbol.
    pub fn counts_changes(&self, word: &WordFormat) -> bool {
        word.erasures || self.most.bits > 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evaluators {
    PerLane,
    /// They take a word's roots when its search has ended.
    Shared {
        count: usize,
        /// The cycles that each spends on a root.
        pace: usize,
        store: Store,
    },
    /// They take each root as it is found, by a search that runs forwards.
    Queued {
        count: usize,
        pace: usize,
        /// The beats that the search takes in each cycle.
        group: usize,
    },
}

impl Evaluators {
    /// How many there are and their pace, unless every lane has one.
    pub fn count_and_pace(self) -> Option<(usize, usize)> {
        match self {
            Self::PerLane => None,
            Self::Shared { count, pace, .. } | Self::Queued { count, pace, .. } => Some((count, pace)),
        }
    }

    /// The beats that the search takes in each cycle.
    pub fn group(self) -> usize {
        match self {
            Self::Queued { group, .. } => group,
            _ => 1,
        }
    }
}

/// Where the errors of shared evaluators wait.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Store {
    /// In a memory as wide as the bus. It serves only one evaluator.
    ByLane,
    /// As a list for each word, in block RAM if there are more than so many.
    Listed { most_in_luts: usize },
}

/// The ports of the evaluators.
///
/// They take a `fraction` and its word's `end` when the [`Search`] does, and then its outputs. `changes` follows the
/// word's last beat. `errors` is the beat at `address`. A beat every cycle.
#[derive(LogicBlock)]
pub struct ValuePorts {
    pub fraction: Fraction<In>,
    pub end: WordEnd<In>,
    pub sweep: Marks<In>,
    pub odd: Bus<In>,
    pub roots: Roots<In>,
    pub changes: Changes<Out>,
    pub address: Address<In>,
    pub errors: Bus<Out>,
    _stored: usize,
}

impl_ports!(ValuePorts);

impl ValuePorts {
    pub fn new(
        fraction: &Fraction,
        search: &Search,
        changes: &Changes,
        read: (&Address, &Bus),
        stored: usize,
    ) -> Self {
        Self {
            fraction: fraction.wire(),
            end: search.end.shape().wire(),
            sweep: search.sweep.shape().wire(),
            odd: search.odd.shape().wire(),
            roots: search.roots.shape().wire(),
            changes: changes.wire(),
            address: read.0.wire(),
            errors: read.1.wire(),
            _stored: stored,
        }
    }

    /// The cycle in which a beat's errors are being stored. For the last beat of a sweep, all that a read could
    /// overtake are.
    pub fn stored(&self) -> usize {
        self._stored
    }
}
