//! What makes the decoder exactly a bounded-distance one.
//!
//! A word is correctable only if Λ has L roots among the word's own positions. L is the solver's length, not Λ's
//! degree, and roots in shortened positions or spare lanes do not count.

use crate::codec::decoder::records::{Locator, Outcome, Roots};
use crate::codec::prelude::*;

/// Counts a word's roots, and fails it unless it has as many as its locator's length.
///
/// `outcome` follows the last beat's `roots` by a [`OnesCounter`]'s latency. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct RootCount {
    pub locator: Locator<In>,
    pub roots: Roots<In>,
    pub outcome: Outcome<Out>,
    counter: Sub<OnesCounter>,
    /// The locator of the word that is being swept, without its terms.
    expected: Delay<Locator>,
    late_expected: Delay<Locator>,
}

impl RootCount {
    /// For locators of up to `most_roots`.
    pub fn new(most_roots: usize, most: MostChanges, locator: &Locator, roots: &Roots) -> Self {
        let counter = OnesCounter::new(&roots.found, bits_for(most_roots.max(1)));
        let expected = Locator { terms: lanes(0, 0), ..locator.clone() }.delay(1);
        let due = counter.total.cycle();
        Self {
            locator: locator.wire(),
            roots: roots.wire(),
            outcome: Outcome { failed: flag(), roots: most.symbol_count() }.at(due).wire(),
            counter: Sub::inlined(counter),
            late_expected: expected.q.shape().delay_to(due),
            expected,
        }
    }
}

impl Logic for RootCount {
    #[hdl_gen]
    fn update(&mut self) {
        self.counter.first.next = self.roots.marks.first.val();
        self.counter.flags.next = self.roots.found.val();
        self.expected.enable.next = self.locator.valid.val();
        Locator::join(&self.locator, &mut self.expected.d);
        Locator::join(&self.expected.q, &mut self.late_expected.d);
        self.outcome.failed.next = self.late_expected.q.failed.val()
            | (self.counter.total.val() != self.late_expected.q.length.val());
        self.outcome.roots.next = self.late_expected.q.length.val();
    }
}
