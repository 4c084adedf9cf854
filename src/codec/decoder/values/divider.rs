//! The last step of Forney's and of Horiguchi and Kötter's formulas.

use super::ports::ValueSpec;
use crate::codec::beats::WordFormat;
use crate::codec::gf::{HeldFactor, Matrix, Multiplier};
use crate::hdl::prelude::*;

record! {
    /// A [`Fraction`](crate::codec::decoder::records::Fraction) at one position.
    pub struct Operands {
        numerator: Wire,
        odd: Wire,
        /// No bits stand for 1.
        divisor: Wire,
    }
}

impl Operands {
    pub fn new(word: &WordFormat, spec: &ValueSpec) -> Self {
        let symbol = number(word.code.m());
        Self { numerator: symbol.clone(), divisor: symbol.only_if(!spec.formula.is_forney()), odd: symbol }
    }
}

/// Works out one error value: numerator / (odd * divisor), as the ports write it.
///
/// `keep` comes one cycle before `value`, and zeroes it if it is not set. Latency one cycle more than the inverse's,
/// one for a divisor and one for another basis. A symbol every cycle.
#[derive(LogicBlock, Documented)]
pub struct Divider {
    pub operands: Operands<In>,
    pub keep: Flag<In>,
    pub value: Wire<Out>,
    times_divisor: Sub<Multiplier>,
    denominator: Delay<Wire>,
    inverse: Slot<Pipe<Wire>>,
    late_numerator: Delay<Wire>,
    /// It has one of these two.
    times_inverse: Sub<Multiplier>,
    held_numerator: Sub<HeldFactor>,
    quotient: Delay<Wire>,
    to_dual: Sub<Matrix>,
    result: Delay<Wire>,
    has_divisor: Const<bool>,
    converts: Const<bool>,
}

impl Divider {
    pub fn new(word: &WordFormat, spec: &ValueSpec, operands: &Operands) -> Sub<Self> {
        let (field, has_divisor, symbol) = (word.field(), operands.divisor.bits() > 0, word.symbols(1));
        let denominator = operands.odd.delay(has_divisor.into());
        let inverse = spec.inverse.build(field, denominator.q.shape());
        let quotient = inverse.output.shape().delay(word.dual_basis.into());
        let result = quotient.q.shape().delay(1);
        let to_dual = Matrix::linear(&symbol, &symbol, |_, _, element| word.outwards(element).into());
        Sub::from(Self {
            operands: operands.wire(),
            keep: flag().beside(quotient.q.shape()).wire(),
            value: result.q.shape().wire(),
            times_divisor: Sub::from(Multiplier::new(field)).only_if(has_divisor),
            denominator,
            late_numerator: operands
                .numerator
                .delay_to(inverse.output.cycle() - usize::from(spec.holds_multiples)),
            inverse,
            times_inverse: Sub::from(Multiplier::new(field)).only_if(!spec.holds_multiples),
            held_numerator: HeldFactor::new(field).only_if(spec.holds_multiples),
            quotient,
            to_dual: Sub::from(to_dual).only_if(word.dual_basis),
            result,
            has_divisor: has_divisor.into(),
            converts: word.dual_basis.into(),
        })
        .apart_if(spec.mapped_apart)
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        self.times_divisor.a.next = self.operands.odd.val();
        self.times_divisor.b.next = self.operands.divisor.val();
        self.denominator.d.next =
            self.times_divisor.y.val() | (self.operands.odd.val() * !self.has_divisor.val());
        self.inverse.input.next = self.denominator.q.val();
        self.late_numerator.d.next = self.operands.numerator.val();
        self.times_inverse.a.next = self.late_numerator.q.val();
        self.times_inverse.b.next = self.inverse.output.val();
        self.held_numerator.factor.next = self.late_numerator.q.val();
        self.held_numerator.x.next = self.inverse.output.val();
        self.quotient.d.next = self.times_inverse.y.val() | self.held_numerator.y.val();

        self.to_dual.x[0].next = self.quotient.q.val();
        if self.converts.val() {
            self.result.d.next = self.to_dual.y[0].val() * self.keep.val();
        } else {
            self.result.d.next = self.quotient.q.val() * self.keep.val();
        }
        self.value.next = self.result.q.val();
    }
}
