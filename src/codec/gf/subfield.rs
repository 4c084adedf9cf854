//! Inversion without a large table, in a field of even width.
//!
//! Such a field has a subfield of half the width, with q = 2^(m/2) elements. Take a Y with Y + Y^q = 1. Every x is
//! then a·Y + b·Y^q, for two *halves* a and b in the subfield, and x^q has the same halves exchanged. The *norm*
//! x·x^q lies in the subfield, where a product takes a quarter of the logic and a table is small:
//!
//! ```text
//! norm = a·b + (a + b)²·Y·Y^q          1/x = (b·Y + a·Y^q) / norm
//! ```

use super::matrix::Matrix;
use crate::code::minimal::minimal_polynomial;
use crate::code::{Field, Symbol};
use crate::hdl::prelude::*;

/// A field, seen as pairs of elements of its subfield.
struct Halves<'a> {
    field: &'a Field,
    subfield: Field,
    /// The element of the field that stands for the subfield's α.
    alpha: Symbol,
    y: Symbol,
}

impl<'a> Halves<'a> {
    /// Of all ways to see it so, the one with the shortest sums back to the field.
    fn new(field: &'a Field) -> Self {
        assert_eq!(field.m() % 2, 0, "only a field of even width has this subfield");
        let subfield =
            Field::usual_poly(field.m() / 2).and_then(Field::new).expect("the field is wide enough");
        let (q, elements) = (subfield.order() + 1, || 1..=field.order() as Symbol);
        let alphas = (1..q).map(|i| field.alpha_pow((i * (q + 1)) as i64));
        let alphas = alphas.filter(|&alpha| minimal_polynomial(field, alpha) == subfield.poly());
        let ys: Vec<Symbol> = elements().filter(|&y| y ^ conjugate(field, y) == 1).collect();
        let ways = alphas.flat_map(|alpha| ys.iter().map(move |&y| (alpha, y)));
        let ones = |way: &Self| -> u32 {
            (0..field.m()).map(|bit| way.join(bit % 2, 1 << (bit / 2)).count_ones()).sum()
        };
        let ways = ways.map(|(alpha, y)| Self { field, subfield: subfield.clone(), alpha, y });
        ways.min_by_key(ones).expect("there is such a Y")
    }

    /// Y for half 0, and Y^q for half 1.
    fn unit(&self, half: usize) -> Symbol {
        self.y ^ half as Symbol
    }

    fn embed(&self, small: Symbol) -> Symbol {
        (0..self.subfield.m()).rev().fold(0, |sum, bit| self.field.mul(sum, self.alpha) ^ (small >> bit & 1))
    }

    fn restrict(&self, x: Symbol) -> Symbol {
        (0..=self.subfield.order() as Symbol)
            .find(|&small| self.embed(small) == x)
            .expect("it is in the subfield")
    }

    /// What one `half` adds to its element.
    fn join(&self, half: usize, small: Symbol) -> Symbol {
        self.field.mul(self.embed(small), self.unit(half))
    }

    fn split(&self, half: usize, x: Symbol) -> Symbol {
        let product = self.field.mul(x, self.unit(half));
        self.restrict(product ^ conjugate(self.field, product))
    }

    /// What one half adds to the norm besides a·b. Squaring is linear, so the halves add theirs apart.
    fn square_term(&self, small: Symbol) -> Symbol {
        let scale = self.restrict(self.field.mul(self.unit(0), self.unit(1)));
        self.subfield.mul(self.subfield.mul(small, small), scale)
    }
}

/// x^q.
fn conjugate(field: &Field, x: Symbol) -> Symbol {
    (0..field.m() / 2).fold(x, |x, _| field.mul(x, x))
}

/// Inverts a symbol as its conjugate over its norm, with all products in the subfield of half the width.
///
/// Ports: a [`Pipe`]. Latency four cycles, a symbol every cycle.
#[derive(LogicBlock, Documented)]
pub struct SubfieldInverse {
    io: Pipe<Wire>,
    split: Sub<Matrix>,
    halves: Delay<Bus>,
    a: Element<Local>,
    square_term: Sub<Matrix>,
    norm: Delay<Wire>,
    inverse_norms: Sub<Rom>,
    inverse_norm: Element<Local>,
    late_halves: Delay<Bus>,
    join: Sub<Matrix>,
    result: Delay<Wire>,
}

impl_stage!(SubfieldInverse, Pipe<Wire>);

impl SubfieldInverse {
    pub fn new(field: &Field, x: &Wire) -> Self {
        let way = Halves::new(field);
        let (subfield, half) = (&way.subfield, way.subfield.m());
        let (symbol, pair) = (lanes(1, field.m()), lanes(2, half));
        let norm = number(half).beside(x).after(1).delay(1);
        let inverse_norms = Rom::new(norm.q.shape(), half, 0, |norm| subfield.inv(norm as Symbol).into());
        let result = x.beside(inverse_norms.q.shape()).delay(1);
        Self {
            io: Pipe::new(x, result.q.shape()),
            split: Matrix::linear(&pair, &symbol, |half, _, x| way.split(half, x as Symbol).into()).into(),
            halves: pair.delay(1),
            a: element(subfield).wire(),
            square_term: Matrix::linear(&lanes(1, half), &pair, |_, _, x| {
                way.square_term(x as Symbol).into()
            })
            .into(),
            norm,
            inverse_norms: inverse_norms.into(),
            inverse_norm: element(subfield).wire(),
            late_halves: pair.delay(2),
            join: Matrix::linear(&symbol, &pair, |_, half, x| way.join(half, x as Symbol).into()).into(),
            result,
        }
    }
}

#[allow(clippy::precedence, reason = "products come before sums, as in the formula")]
impl Logic for SubfieldInverse {
    #[hdl_gen]
    fn update(&mut self) {
        self.split.x[0].next = self.io.input.val();
        self.halves.d.next = self.split.y.val();

        self.a.next = self.halves.q[0].val().into();
        self.square_term.x.next = self.halves.q.val();
        self.norm.d.next = self.a.val() * self.halves.q[1].val() ^ self.square_term.y[0].val();
        self.inverse_norms.address.next = self.norm.q.val();
        self.late_halves.d.next = self.halves.q.val();

        self.inverse_norm.next = self.inverse_norms.q.val().into();
        self.join.x[0].next = self.inverse_norm.val() * self.late_halves.q[1].val();
        self.join.x[1].next = self.inverse_norm.val() * self.late_halves.q[0].val();
        self.result.d.next = self.join.y[0].val();
        self.io.output.next = self.result.q.val();
    }
}
