//! The test for roots: Shanmugam (2020), figure 4.5 and equations 4.5 to 4.8.
//!
//! ```text
//! the symbol with locator X is in error  ⇔  Λ(1/X) = 0  ⇔  Λeven(1/X) = Λodd(1/X)
//! ```

use super::evaluation::{Evaluation, SearchSpec};
use super::sweep::Sweep;
use crate::codec::decoder::records::{Locator, Marks, Roots, WordEnd};
use crate::codec::prelude::*;

/// The Chien search: tests every position of a word for a root of its locator, a beat in each cycle.
///
/// It starts on a valid `locator`. `sweep` follows one cycle later, `odd` has Λodd in each lane after an
/// [`Evaluation`]'s latency, and `roots` comes after the spec's registers.
#[derive(LogicBlock, Documented)]
pub struct Search {
    pub locator: Locator<In>,
    pub end: WordEnd<In>,
    pub sweep: Marks<Out>,
    pub odd: Bus<Out>,
    pub roots: Roots<Out>,
    walk: Sub<Sweep>,
    /// The even terms, or all of them if they are not split.
    terms: Sub<Evaluation>,
    odd_terms: Sub<Evaluation>,
    /// The lanes that could hold a root, and then those that do.
    candidates: Delay<Roots>,
    tested: Delay<Roots>,
    /// The step from one of `terms` to the next in the locator: 2 if the odd ones are summed apart.
    stride: Const<Number>,
    /// 1 if Λ_0 is known to be 1 and so is left out of the sums, and else 0.
    skipped: Const<Number>,
    _spec: SearchSpec,
}

impl Search {
    pub fn new(word: &WordFormat, spec: &SearchSpec, locator: &Locator) -> Self {
        let (count, start) = (locator.terms.lanes(), &locator.valid);
        let splits = spec.splits_odd_terms && count > 1;
        let (stride, walk) = (1 + usize::from(splits), Sweep::new(word, spec.forwards, start));
        let terms = Evaluation::new(word, spec, start, (usize::from(spec.skips_one)..count).step_by(stride));
        let odd_terms = Evaluation::new(word, spec, start, (1..count).step_by(2).filter(|_| splits));
        let candidates = Roots { marks: walk.marks.shape(), found: walk.mask.shape().clone() };
        let candidates = candidates.delay_to(terms.values.cycle());
        let tested = candidates.q.shape().delay(spec.root_registers);
        Self {
            locator: locator.wire(),
            end: walk.end.shape().wire(),
            sweep: walk.marks.shape().wire(),
            odd: odd_terms.values.shape().only_if(splits).wire(),
            roots: tested.q.shape().wire(),
            walk: Sub::inlined(walk),
            terms: terms.into(),
            odd_terms: Sub::from(odd_terms).only_if(splits),
            candidates,
            tested,
            stride: stride.into(),
            skipped: usize::from(spec.skips_one).into(),
            _spec: *spec,
        }
    }

    pub fn spec(&self) -> &SearchSpec {
        &self._spec
    }
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        self.walk.start.next = self.locator.valid.val();
        WordEnd::join(&self.end, &mut self.walk.end);
        Marks::join(&self.walk.marks, &mut self.sweep);
        Marks::join(&self.walk.marks, &mut self.candidates.d.marks);
        self.candidates.d.found.next = self.walk.mask.val();

        self.terms.start.next = self.locator.valid.val();
        for term in 0..self.terms.coefficients.len() {
            self.terms.coefficients[term].next =
                self.locator.terms[term * self.stride.index() + self.skipped.index()].val();
        }
        self.odd_terms.start.next = self.locator.valid.val();
        for term in 0..self.odd_terms.coefficients.len() {
            self.odd_terms.coefficients[term].next = self.locator.terms[2 * term + 1].val();
        }
        self.odd.next = self.odd_terms.values.val();

        Marks::join(&self.candidates.q.marks, &mut self.tested.d.marks);
        for lane in 0..self.tested.d.found.len() {
            self.tested.d.found[lane].next = self.candidates.q.found[lane].val()
                & (self.terms.values[lane].val() == (self.odd[lane].val() | self.skipped.val()));
        }
        Roots::join(&self.tested.q, &mut self.roots);
    }
}
