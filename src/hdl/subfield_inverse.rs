//! Inversion without a large table.

use super::prelude::*;
use crate::code::{Field, Symbol};

/// `y` is the inverse of `x`, and zero for zero, in a field of even width m.
///
/// `x` times its conjugate x^(2^(m/2)) lies in the subfield of half the width, where a table is small. The
/// inverse is the conjugate over that norm. Latency [`SubfieldInverse::LATENCY`], a symbol every cycle.
#[derive(LogicBlock)]
pub struct SubfieldInverse {
    pub clock: ClockIn,
    pub x: Wire<In>,
    pub y: Wire<Out>,
    conjugate: Sub<Matrix>,
    held_x: Reg,
    held_conjugate: Reg,
    norm: Sub<Multiplier>,
    /// Picks the bits of the norm that tell the subfield's elements apart.
    project: Sub<Matrix>,
    address: Reg,
    inverse_norms: Sub<Rom>,
    late_conjugate: Delay<Word>,
    quotient: Sub<Multiplier>,
    result: Reg,
}

impl SubfieldInverse {
    pub const LATENCY: usize = 4;

    pub fn new(field: &Field) -> Self {
        let (m, half) = (field.m(), field.m() / 2);
        assert_eq!(m % 2, 0, "only a field of even width has this subfield");
        let (symbol, one_symbol) = (word(m), lanes(1, m));
        let conjugate = |_, _, x: u32| (0..half).fold(x as Symbol, |x, _| field.mul(x, x)).into();
        let subfield: Vec<Symbol> = (1..1 << half).map(|i| field.alpha_pow(i * ((1 << half) + 1))).collect();
        let separates =
            |mask: &Symbol| mask.count_ones() as usize == half && subfield.iter().all(|x| x & mask != 0);
        let mask = (0..1 << m).find(separates).expect("a subspace has as many pivots as dimensions");
        let project = |x: Symbol| {
            (0..m)
                .rev()
                .filter(|bit| mask >> bit & 1 == 1)
                .fold(0, |bits, bit| bits << 1 | u32::from(x >> bit & 1))
        };
        let inverse = |address: usize| {
            subfield
                .iter()
                .find(|&&norm| project(norm) as usize == address)
                .map_or(0, |&norm| field.inv(norm).into())
        };
        Self {
            clock: clock_in(),
            x: symbol.wire(),
            y: symbol.wire(),
            conjugate: Matrix::linear(&one_symbol, &one_symbol, conjugate).into(),
            held_x: symbol.register(),
            held_conjugate: symbol.register(),
            norm: Multiplier::new(field).into(),
            project: Matrix::linear(&lanes(1, half), &one_symbol, |_, _, x| project(x as Symbol)).into(),
            address: word(half).register(),
            inverse_norms: Rom::new(half, m, inverse).into(),
            late_conjugate: symbol.delay(2),
            quotient: Multiplier::new(field).into(),
            result: symbol.register(),
        }
    }
}

impl Logic for SubfieldInverse {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held_x, held_conjugate, address, inverse_norms, late_conjugate, result);
        self.conjugate.x[0].next = self.x.val();
        self.held_x.d.next = self.x.val();
        self.held_conjugate.d.next = self.conjugate.y[0].val();
        self.norm.a.next = self.held_x.q.val();
        self.norm.b.next = self.held_conjugate.q.val();
        self.project.x[0].next = self.norm.y.val();
        self.address.d.next = self.project.y[0].val();
        self.inverse_norms.address.next = self.address.q.val();
        self.late_conjugate.d.next = self.held_conjugate.q.val();
        self.quotient.a.next = self.late_conjugate.q.val();
        self.quotient.b.next = self.inverse_norms.q.val();
        self.result.d.next = self.quotient.y.val();
        self.y.next = self.result.q.val();
    }
}
