//! The last step of Forney's and of Horiguchi and Kötter's formulas.

use crate::hdl::prelude::*;
use crate::stages::solver::Key;
use crate::stages::{Design, Forney};

/// `value` is `numerator` / (`odd` · `divisor`), as the ports write it. Without a divisor in the [`Key`],
/// that input is absent.
///
/// Latency [`Divider::latency`], a symbol every cycle. `keep` comes one cycle before `value`, and zeroes it
/// if it is not set.
#[derive(LogicBlock)]
pub struct Divider {
    pub clock: ClockIn,
    pub numerator: Wire<In>,
    pub odd: Wire<In>,
    pub divisor: Wire<In>,
    pub keep: Flag<In>,
    pub value: Wire<Out>,
    times_divisor: Vec<Sub<Multiplier>>,
    denominator: Delay<Word>,
    /// One of these two inverts.
    table_inverse: Vec<Sub<Inverse>>,
    logic_inverse: Vec<Sub<SubfieldInverse>>,
    late_numerator: Delay<Word>,
    times_inverse: Sub<Multiplier>,
    quotient: Delay<Word>,
    to_dual: Vec<Sub<Matrix>>,
    result: Reg,
}

impl Divider {
    pub fn latency(design: &Design) -> usize {
        Key::of(design).divisor_terms.min(1) + Self::inversion(design) + usize::from(design.dual_basis) + 1
    }

    fn inversion(design: &Design) -> usize {
        if Self::inverts_in_logic(design) {
            SubfieldInverse::LATENCY
        } else {
            1 + design.registers_after_ram()
        }
    }

    /// A ROM in each of many lanes would spread the block RAMs so far from their logic that they set the clock.
    pub fn inverts_in_logic(design: &Design) -> bool {
        let m = design.code.m();
        design.is_wide()
            && design.forney == Forney::Parallel
            && !design.cut_through
            && m >= 8
            && m.is_multiple_of(2)
    }

    pub fn new(design: &Design) -> Self {
        let (field, symbol) = (design.field(), word(design.code.m()));
        let in_logic = Self::inverts_in_logic(design);
        let products = Key::of(design).divisor_terms.min(1);
        Self {
            clock: clock_in(),
            numerator: symbol.wire(),
            odd: symbol.wire(),
            divisor: word(field.m() * products).wire(),
            keep: flag().wire(),
            value: symbol.wire(),
            times_divisor: Multiplier::many(field, products),
            denominator: symbol.delay(products),
            table_inverse: optional(!in_logic, || {
                Sub::inlined(Inverse::new(field, design.registers_after_ram()))
            }),
            logic_inverse: optional(in_logic, || SubfieldInverse::new(field)),
            late_numerator: symbol.delay(products + Self::inversion(design)),
            times_inverse: Multiplier::new(field).into(),
            quotient: symbol.delay(design.dual_basis.into()),
            to_dual: design.converter(1, Design::outwards),
            result: symbol.register(),
        }
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, denominator, late_numerator, quotient, result);
        self.denominator.d.next = self.odd.val();
        for i in 0..self.times_divisor.len() {
            self.times_divisor[i].a.next = self.odd.val();
            self.times_divisor[i].b.next = self.divisor.val();
            self.denominator.d.next = self.times_divisor[i].y.val();
        }
        for i in 0..self.table_inverse.len() {
            self.table_inverse[i].clock.next = self.clock.val();
            self.table_inverse[i].x.next = self.denominator.q.val();
            self.times_inverse.b.next = self.table_inverse[i].y.val();
        }
        for i in 0..self.logic_inverse.len() {
            self.logic_inverse[i].clock.next = self.clock.val();
            self.logic_inverse[i].x.next = self.denominator.q.val();
            self.times_inverse.b.next = self.logic_inverse[i].y.val();
        }
        self.late_numerator.d.next = self.numerator.val();
        self.times_inverse.a.next = self.late_numerator.q.val();

        self.quotient.d.next = self.times_inverse.y.val();
        self.result.d.next = self.quotient.q.val() * self.keep.val();
        for i in 0..self.to_dual.len() {
            self.to_dual[i].x[0].next = self.quotient.q.val();
            self.result.d.next = self.to_dual[i].y[0].val() * self.keep.val();
        }
        self.value.next = self.result.q.val();
    }
}
