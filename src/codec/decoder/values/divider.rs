//! The division with which both formulas end.

use super::ports::ValueSpec;
use crate::codec::prelude::*;

record! {
    /// The polynomials of a [`Fraction`](crate::codec::decoder::records::Fraction) at one position.
    pub struct Operands {
        numerator: Wire,
        odd: Wire,
        /// Forney's formula has none.
        divisor: Element,
    }
}

impl Operands {
    pub fn new(word: &WordFormat, spec: &ValueSpec) -> Self {
        let divisor = element(word.field()).only_if(!spec.formula.is_forney());
        Self { numerator: number(word.code.m()), odd: number(word.code.m()), divisor }
    }
}

/// The ports of a formula. `value` is the error for these `operands`, and `keep` is that of its [`Divider`].
#[derive(LogicBlock)]
pub struct FormulaPorts {
    pub operands: Operands<In>,
    pub keep: Flag<In>,
    pub value: Wire<Out>,
}

impl_ports!(FormulaPorts);

/// `value` is `numerator` over `denominator`, in the basis of the core's ports.
///
/// `keep` comes one cycle before `value`, and zeroes it if it is not set. Latency one cycle more than the inverse's,
/// and one more for the dual basis. A symbol every cycle.
#[derive(LogicBlock)]
pub struct Divider {
    pub numerator: Wire<In>,
    pub denominator: Wire<In>,
    pub keep: Flag<In>,
    pub value: Wire<Out>,
    inverse: Slot<Pipe<Wire>>,
    late_numerator: Delay<Wire>,
    product: Slot<Product>,
    quotient: Delay<Wire>,
    to_dual: Sub<Matrix>,
    result: Delay<Wire>,
    converts: Const<bool>,
}

impl Divider {
    pub fn new(word: &WordFormat, spec: &ValueSpec, numerator: &Wire, denominator: &Wire) -> Self {
        let (field, symbol) = (word.field(), word.symbols(1));
        let inverse = spec.inverse.build(field, denominator);
        let quotient = inverse.output.shape().delay(word.dual_basis.into());
        let result = quotient.q.shape().delay(1);
        let to_dual = Matrix::linear(&symbol, &symbol, |_, _, element| word.outwards(element).into());
        Self {
            numerator: numerator.wire(),
            denominator: denominator.wire(),
            keep: flag().beside(quotient.q.shape()).wire(),
            value: result.q.shape().wire(),
            late_numerator: spec
                .delayed(numerator)
                .delay_to(inverse.output.cycle() - usize::from(spec.holds_multiples)),
            inverse,
            product: if spec.holds_multiples { HeldFactor::slot(field) } else { Multiplier::slot(field) },
            quotient,
            to_dual: Sub::from(to_dual).only_if(word.dual_basis),
            result,
            converts: word.dual_basis.into(),
        }
    }

    /// Those of a formula that ends with this division.
    pub fn ports(&self, operands: &Operands) -> FormulaPorts {
        let (keep, value) = (self.keep.shape().wire(), self.value.shape().wire());
        FormulaPorts { operands: operands.wire(), keep, value }
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        self.inverse.input.next = self.denominator.val();
        self.late_numerator.d.next = self.numerator.val();
        self.product.a.next = self.late_numerator.q.val();
        self.product.b.next = self.inverse.output.val();
        self.quotient.d.next = self.product.y.val();

        self.to_dual.x[0].next = self.quotient.q.val();
        if self.converts.val() {
            self.result.d.next = self.to_dual.y[0].val() * self.keep.val();
        } else {
            self.result.d.next = self.quotient.q.val() * self.keep.val();
        }
        self.value.next = self.result.q.val();
    }
}
