//! An evaluator in every lane: Shanmugam (2020), figure 4.5.

use super::changes::ChangeCounter;
use super::divider::{FormulaPorts, Operands};
use super::formula::error_value;
use super::ports::{ValuePorts, ValueSpec};
use super::store::BeatStore;
use crate::codec::decoder::chien::{Evaluation, Search};
use crate::codec::decoder::records::{Fraction, Marks, Roots};
use crate::codec::prelude::*;

/// Works out an error value for every position beside the search, and keeps those at roots.
///
/// Ports: [`ValuePorts`]. Latency: an [`Evaluation`]'s and a formula's. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct PerLane {
    io: ValuePorts,
    numerator: Sub<Evaluation>,
    divisor: Sub<Evaluation>,
    formula: Vec<Slot<FormulaPorts>>,
    late_roots: Delay<Roots>,
    late_marks: Delay<Marks>,
    counter: Sub<ChangeCounter>,
    store: Sub<BeatStore>,
}

impl_stage!(PerLane, ValuePorts);

impl PerLane {
    pub fn new(
        word: &WordFormat,
        spec: &ValueSpec,
        fraction: &Fraction,
        search: &Search,
        slots: usize,
    ) -> Self {
        let evaluation = |lowest: usize, terms: &Bus| {
            Evaluation::new(word, search.spec(), &fraction.locator.valid, lowest..lowest + terms.lanes())
        };
        let numerator = evaluation(spec.lowest_power(), &fraction.numerator);
        let operands = Operands::new(word, spec).at(numerator.values.cycle());
        let formula: Vec<Slot<FormulaPorts>> =
            (0..word.lanes).map(|_| error_value(word, spec, &operands)).collect();
        let mut roots = search.roots.shape();
        roots.marks.beat = spec.delayed(&roots.marks.beat);
        let late_roots = roots.delay_to(formula[0].keep.cycle());
        let values = word.symbols(word.lanes).at(formula[0].value.cycle());
        let late_marks = late_roots.q.marks.shape().delay_to(values.cycle());
        let counter = ChangeCounter::new(word, spec, &values);
        let store = BeatStore::new(word, &late_marks.q.shape(), &values, slots);
        let read = (&store.address.shape(), store.q.shape());
        Self {
            io: ValuePorts::new(fraction, search, &counter.changes.shape(), read, values.cycle()),
            numerator: numerator.into(),
            divisor: Sub::from(evaluation(0, &fraction.divisor)).only_if(!spec.formula.is_forney()),
            formula,
            late_roots,
            late_marks,
            counter,
            store,
        }
    }
}

impl Logic for PerLane {
    #[hdl_gen]
    fn update(&mut self) {
        self.numerator.start.next = self.io.fraction.locator.valid.val();
        self.numerator.coefficients.next = self.io.fraction.numerator.val();
        self.divisor.start.next = self.io.fraction.locator.valid.val();
        self.divisor.coefficients.next = self.io.fraction.divisor.val();
        Roots::join(&self.io.roots, &mut self.late_roots.d);
        for lane in 0..self.formula.len() {
            self.formula[lane].operands.numerator.next = self.numerator.values[lane].val();
            self.formula[lane].operands.odd.next = self.io.odd[lane].val();
            self.formula[lane].operands.divisor.next = self.divisor.values[lane].val().into();
            self.formula[lane].keep.next = self.late_roots.q.found[lane].val().any();
            self.store.d[lane].next = self.formula[lane].value.val();
        }
        Marks::join(&self.late_roots.q.marks, &mut self.late_marks.d);
        Marks::join(&self.late_marks.q, &mut self.store.marks);
        Address::join(&self.io.address, &mut self.store.address);
        self.io.errors.next = self.store.q.val();

        self.counter.first.next = self.late_marks.q.first.val();
        self.counter.values.next = self.store.d.val();
        Changes::join(&self.counter.changes, &mut self.io.changes);
    }
}
