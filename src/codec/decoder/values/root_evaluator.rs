//! One shared evaluator.

use super::changes::ChangeCounter;
use super::divider::{FormulaPorts, Operands};
use super::formula::error_value;
use super::horner::{HornerPorts, HornerSpec};
use super::points::{Offsets, Points, RootPlace};
use super::ports::ValueSpec;
use crate::codec::decoder::records::{Fraction, WordEnd};
use crate::codec::prelude::*;

record! {
    /// What a shared evaluator needs of a word's fraction.
    pub struct Polynomials {
        /// Λ_1, Λ_3 and so on.
        odd: Bus,
        numerator: Bus,
        divisor: Bus,
        offsets: Offsets,
    }

    /// An entry of a word's list of roots, with its error. `value` is zero unless it is in use.
    pub struct Entry {
        place: RootPlace,
        value: Wire,
        /// The first and the last cycle in which an entry of its word can come.
        first: Flag,
        last: Flag,
    }
}

impl Polynomials {
    pub fn new(word: &WordFormat, spec: &ValueSpec, fraction: &Fraction) -> Self {
        let length = number(index_bits(spec.most.symbols)).only_if(spec.looks_up_powers);
        Self {
            odd: word.symbols(spec.most.symbols.div_ceil(2)),
            numerator: fraction.numerator.clone(),
            divisor: fraction.divisor.clone(),
            offsets: Offsets { skipped: WordEnd::new(word).index, length },
        }
        .beside(fraction)
    }
}

/// How an evaluator's roots come, in cycles.
#[derive(Clone, Copy)]
pub struct Workload {
    /// From one root to the next.
    pub pace: usize,
    /// From a word's first place to its last.
    pub span: usize,
    /// From one word to the next, at the least.
    pub spacing: usize,
}

/// Works through one word's roots, a root in each cycle or at a slower pace.
///
/// `start` takes the `polynomials`, a cycle before the first `place`. The cycle of `entry` is the first's. `changes`
/// follows the last, marked by `counted`.
#[derive(LogicBlock, Documented)]
pub struct RootEvaluator {
    pub start: Flag<In>,
    pub place: RootPlace<In>,
    pub polynomials: Polynomials<In>,
    pub entry: Entry<Out>,
    pub changes: Changes<Out>,
    pub counted: Flag<Out>,
    points: Sub<Points>,
    starts: History,
    odd: Slot<HornerPorts>,
    numerator: Slot<HornerPorts>,
    divisor: Slot<HornerPorts>,
    late_power: Delay<Element>,
    operands: Delay<Operands>,
    formula: Slot<FormulaPorts>,
    late_place: Delay<RootPlace>,
    entry_place: Delay<RootPlace>,
    beginning: Delay<Flag>,
    finishing: Delay<Flag>,
    counting: Delay<Flag>,
    counter: Sub<ChangeCounter>,
    has_power: Const<bool>,
}

impl RootEvaluator {
    pub fn new(
        word: &WordFormat,
        spec: &ValueSpec,
        place: &RootPlace,
        polynomials: &Polynomials,
        Workload { pace, span, spacing }: Workload,
    ) -> Self {
        let (field, points) = (word.field(), Points::new(word, spec, &place.position, &polynomials.offsets));
        let Polynomials { odd, numerator, divisor, .. } = polynomials;
        let (x, terms) = (points.x.shape().clone(), odd.lanes().max(numerator.lanes()).max(divisor.lanes()));
        let (summed, has_power) =
            (x.cycle() + HornerSpec::latency(terms, pace, spec.sums_in_tree), spec.has_power(&word.code));
        let horner = HornerSpec { field, x: &x, pace, sums_in_tree: spec.sums_in_tree, spacing, due: summed };
        let operands = Operands::new(word, spec).at(summed).delay(1);
        let formula = error_value(word, spec, &operands.q.shape());
        let late_place = place.delay_to(formula.keep.cycle());
        let entry_place = late_place.q.shape().delay_to(formula.value.cycle());
        let counter = ChangeCounter::new(word, spec, &word.symbols(1).at(formula.value.cycle()));
        let start = strobe().at(place.cycle() - 1);
        let beginning = start.delay_to(formula.value.cycle());
        let finishing = beginning.q.shape().delay(span);
        let changes = counter.changes.shape().after(span);
        Self {
            start: start.wire(),
            place: place.wire(),
            polynomials: polynomials.wire(),
            entry: Entry {
                place: entry_place.q.shape(),
                value: formula.value.shape().clone(),
                first: flag(),
                last: flag(),
            }
            .wire(),
            changes: changes.wire(),
            counted: flag().wire(),
            starts: History::new(formula.value.cycle() - start.cycle() + 1),
            odd: horner.build(&polynomials.odd, true),
            numerator: horner.build(&polynomials.numerator, false),
            divisor: horner.build(&polynomials.divisor, false).only_if(!spec.formula.is_forney()),
            late_power: element(field).only_if(has_power).beside(&x).delay_to(summed),
            points: Sub::inlined(points),
            has_power: has_power.into(),
            operands,
            formula,
            late_place,
            entry_place,
            counting: finishing.q.shape().delay_to(changes.cycle()),
            beginning,
            finishing,
            counter,
        }
    }
}

impl Logic for RootEvaluator {
    #[hdl_gen]
    fn update(&mut self) {
        self.points.start.next = self.start.val();
        self.points.position.next = self.place.position.val();
        Offsets::join(&self.polynomials.offsets, &mut self.points.offsets);

        self.starts.pulse.next = self.start.val();
        self.odd.loads.next = self.starts.pulses.val();
        self.odd.coefficients.next = self.polynomials.odd.val();
        self.odd.x.next = self.points.x.val();
        self.numerator.loads.next = self.starts.pulses.val();
        self.numerator.coefficients.next = self.polynomials.numerator.val();
        self.numerator.x.next = self.points.x.val();
        self.divisor.loads.next = self.starts.pulses.val();
        self.divisor.coefficients.next = self.polynomials.divisor.val();
        self.divisor.x.next = self.points.x.val();

        self.late_power.d.next = self.points.power.val().into();
        self.operands.d.numerator.next = self.numerator.y.val();
        if self.has_power.val() {
            self.operands.d.numerator.next = self.late_power.q.val() * self.numerator.y.val();
        }
        self.operands.d.odd.next = self.odd.y.val();
        self.operands.d.divisor.next = self.divisor.y.val().into();
        Operands::join(&self.operands.q, &mut self.formula.operands);
        RootPlace::join(&self.place, &mut self.late_place.d);
        self.formula.keep.next = self.late_place.q.in_use.val();

        RootPlace::join(&self.late_place.q, &mut self.entry_place.d);
        RootPlace::join(&self.entry_place.q, &mut self.entry.place);
        self.entry.value.next = self.formula.value.val();
        self.beginning.d.next = self.start.val();
        self.finishing.d.next = self.beginning.q.val();
        self.entry.first.next = self.beginning.q.val();
        self.entry.last.next = self.finishing.q.val();

        self.counter.first.next = self.starts.pulses[self.starts.pulses.len() - 1].val().any();
        self.counter.values[0].next = self.formula.value.val();
        self.changes.symbols.next = self.counter.changes.symbols.val();
        self.changes.bits.next = self.counter.changes.bits.val();
        self.counting.d.next = self.finishing.q.val();
        self.counted.next = self.counting.q.val();
    }
}
