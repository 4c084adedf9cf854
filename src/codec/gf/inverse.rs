//! Inversion in GF(2^m): by a table, or without a large one.

use super::matrix::Matrix;
use crate::code::{Field, Symbol};
use crate::hdl::prelude::*;

/// How to invert. Zero gives zero, and either way takes a symbol every cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inverse {
    /// A ROM, with so many registers behind it.
    Table { output_registers: usize },
    /// Two multipliers and a small ROM. It needs a field of even width.
    Subfield,
}

impl Inverse {
    pub fn build(self, field: &Field, x: &Wire) -> Slot<Pipe<Wire>> {
        match self {
            Self::Table { output_registers } => {
                Slot::new(TableInverse::new(field, x, output_registers)).inlined_if(true)
            }
            Self::Subfield => Slot::new(SubfieldInverse::new(field, x)),
        }
    }
}

/// Looks the inverse up. Ports: a [`Pipe`]. Latency: its ROM's.
#[derive(LogicBlock, Documented)]
struct TableInverse {
    io: Pipe<Wire>,
    inverses: Sub<Rom>,
}

impl_stage!(TableInverse, Pipe<Wire>);

impl TableInverse {
    fn new(field: &Field, x: &Wire, output_registers: usize) -> Self {
        let inverses = Rom::new(x, field.m(), output_registers, |x| field.inv(x as Symbol).into());
        Self { io: Pipe::new(x, inverses.q.shape()), inverses: inverses.into() }
    }
}

impl Logic for TableInverse {
    #[hdl_gen]
    fn update(&mut self) {
        self.inverses.address.next = self.io.input.val();
        self.io.output.next = self.inverses.q.val();
    }
}

/// Inverts `x` as its conjugate x^(2^(m/2)) over its norm, the product of the two.
///
/// The norm lies in the subfield of half the width, where a table is small. Ports: a [`Pipe`]. Latency four
/// cycles.
#[derive(LogicBlock, Documented)]
struct SubfieldInverse {
    io: Pipe<Wire>,
    conjugate: Sub<Matrix>,
    held_x: Delay<Wire>,
    held_conjugate: Delay<Element>,
    /// Picks the bits of the norm that tell the subfield's elements apart.
    project: Sub<Matrix>,
    address: Delay<Wire>,
    inverse_norms: Sub<Rom>,
    late_conjugate: Delay<Element>,
    result: Delay<Wire>,
}

impl_stage!(SubfieldInverse, Pipe<Wire>);

impl SubfieldInverse {
    fn new(field: &Field, x: &Wire) -> Self {
        let (m, half) = (field.m(), field.m() / 2);
        assert_eq!(m % 2, 0, "only a field of even width has this subfield");
        let one_symbol = lanes(1, m);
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
        let address = number(half).beside(x).after(1).delay(1);
        let inverse_norms = Rom::new(address.q.shape(), m, 0, inverse);
        let result = inverse_norms.q.shape().delay(1);
        Self {
            io: Pipe::new(x, result.q.shape()),
            conjugate: Matrix::linear(&one_symbol, &one_symbol, conjugate).into(),
            held_x: x.delay(1),
            held_conjugate: element(field).delay(1),
            project: Matrix::linear(&lanes(1, half), &one_symbol, |_, _, x| project(x as Symbol)).into(),
            address,
            late_conjugate: element(field).delay(2),
            inverse_norms: inverse_norms.into(),
            result,
        }
    }
}

impl Logic for SubfieldInverse {
    #[hdl_gen]
    fn update(&mut self) {
        self.conjugate.x[0].next = self.io.input.val();
        self.held_x.d.next = self.io.input.val();
        self.held_conjugate.d.next = self.conjugate.y[0].val().into();
        self.project.x[0].next = self.held_x.q.val() * self.held_conjugate.q.val();
        self.address.d.next = self.project.y[0].val();
        self.inverse_norms.address.next = self.address.q.val();
        self.late_conjugate.d.next = self.held_conjugate.q.val();
        self.result.d.next = self.late_conjugate.q.val() * self.inverse_norms.q.val();
        self.io.output.next = self.result.q.val();
    }
}
