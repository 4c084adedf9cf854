//! One shared evaluator.

use super::changes::ChangeCounter;
use super::divider::{FormulaPorts, Operands};
use super::formula::error_value;
use super::horner::{HornerPorts, HornerSpec};
use super::points::{Offsets, Points, RootPlace};
use super::ports::ValueSpec;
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
        /// It is the list's last.
        last: Flag,
    }
}

/// Works through one word's list of roots, a root in each cycle or at a slower pace.
///
/// `start` takes the `roots` and the `polynomials`. The cycle of `entry` is the first's. `changes` follows the last,
/// marked by `counted`.
#[derive(LogicBlock, Documented)]
pub struct RootEvaluator {
    pub start: Flag<In>,
    pub roots: Bus<In>,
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
    place: Delay<RootPlace>,
    finishing: Delay<Flag>,
    counting: Delay<Flag>,
    counter: Sub<ChangeCounter>,
    has_power: Const<bool>,
}

impl RootEvaluator {
    /// An evaluator that spends `pace` cycles on a root, and is started at most once in `spacing` cycles.
    pub fn new(
        word: &WordFormat,
        spec: &ValueSpec,
        roots: &Bus,
        polynomials: &Polynomials,
        pace: usize,
        spacing: usize,
    ) -> Self {
        let (field, points) = (word.field(), Points::new(word, spec, roots, &polynomials.offsets, pace));
        let Polynomials { odd, numerator, divisor, .. } = polynomials;
        let (x, terms) = (points.x.shape().clone(), odd.lanes().max(numerator.lanes()).max(divisor.lanes()));
        let (summed, has_power) = (x.cycle() + HornerSpec::latency(terms, pace), spec.has_power(&word.code));
        let horner = HornerSpec { field, x: &x, pace, spacing, due: summed };
        let operands = Operands::new(word, spec).at(summed).delay(1);
        let formula = error_value(word, spec, &operands.q.shape());
        let late_place = points.place.shape().delay_to(formula.keep.cycle());
        let place = late_place.q.shape().delay_to(formula.value.cycle());
        let counter = ChangeCounter::new(word, spec.most, &word.symbols(1).at(formula.value.cycle()));
        let (start, others) = (strobe().beside(roots), (roots.lanes() - 1) * pace);
        let finishing = start.delay_to(formula.value.cycle() + others);
        let changes = counter.changes.shape().after(others);
        Self {
            start: start.wire(),
            roots: roots.wire(),
            polynomials: polynomials.wire(),
            entry: Entry { place: place.q.shape(), value: formula.value.shape().clone(), last: flag() }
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
            place,
            counting: finishing.q.shape().delay_to(changes.cycle()),
            finishing,
            counter,
        }
    }
}

impl Logic for RootEvaluator {
    #[hdl_gen]
    fn update(&mut self) {
        self.points.start.next = self.start.val();
        self.points.roots.next = self.roots.val();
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
        RootPlace::join(&self.points.place, &mut self.late_place.d);
        self.formula.keep.next = self.late_place.q.in_use.val();

        RootPlace::join(&self.late_place.q, &mut self.place.d);
        RootPlace::join(&self.place.q, &mut self.entry.place);
        self.entry.value.next = self.formula.value.val();
        self.finishing.d.next = self.start.val();
        self.entry.last.next = self.finishing.q.val();

        self.counter.first.next = self.starts.pulses[self.starts.pulses.len() - 1].val().any();
        self.counter.values[0].next = self.formula.value.val();
        self.changes.symbols.next = self.counter.changes.symbols.val();
        self.changes.bits.next = self.counter.changes.bits.val();
        self.counting.d.next = self.finishing.q.val();
        self.counted.next = self.counting.q.val();
    }
}
