//! Multiplication in GF(2^m).

use super::matrix::Matrix;
use crate::code::{Field, Symbol};
use crate::hdl::prelude::*;

/// `y` is `a` times `b`. Combinational.
#[derive(LogicBlock, Documented)]
pub struct Multiplier {
    pub a: Wire<In>,
    pub b: Wire<In>,
    pub y: Wire<Out>,
    /// `a` times α^i.
    multiple: Vec<Wire<Local>>,
    poly: Const<Number>,
    top_bit: Const<Number>,
}

impl Multiplier {
    pub fn new(field: &Field) -> Self {
        let symbol = number(field.m());
        Self {
            a: symbol.wire(),
            b: symbol.wire(),
            y: symbol.wire(),
            multiple: (0..field.m()).map(|_| symbol.wire()).collect(),
            poly: (field.poly() as usize).into(),
            top_bit: (field.m() - 1).into(),
        }
    }

    pub fn many(field: &Field, count: usize) -> Vec<Sub<Self>> {
        (0..count).map(|_| Self::new(field).into()).collect()
    }
}

impl Logic for Multiplier {
    #[hdl_gen]
    fn update(&mut self) {
        self.multiple[0].next = self.a.val();
        self.y.next = self.a.val() * self.b.val().get_bit(0);
        for i in 1..self.multiple.len() {
            self.multiple[i].next = (self.multiple[i - 1].val() << 1)
                ^ (self.poly.val() * self.multiple[i - 1].val().get_bit(self.top_bit.index()));
            self.y.next = self.y.val() ^ (self.multiple[i].val() * self.b.val().get_bit(i));
        }
    }
}

/// Multiplies every lane of `x` by one factor, given as its `multiples` by the first m powers of alpha.
///
/// Combinational. The multiples are formed once, so each lane is a plain AND-XOR.
#[derive(LogicBlock, Documented)]
pub struct Scaler {
    pub multiples: Bus<In>,
    pub x: Bus<In>,
    pub y: Bus<Out>,
}

impl Scaler {
    pub fn new(field: &Field, x: &Bus) -> Self {
        let m = field.m();
        Self { multiples: lanes(m, m).wire(), x: x.wire(), y: lanes(x.lanes(), m).wire() }
    }

    /// For one value of so many `bits`. It is mapped apart, which packs it into the fewest LUTs that it can take.
    pub fn packed(field: &Field, bits: usize) -> Sub<Self> {
        Sub::from(Self::new(field, &lanes(1, bits))).apart_if(bits > 1)
    }

    /// The e for which multiplying by α^−e … α^(m−1−e) has the shortest sums. Where the product may be scaled,
    /// as in a solver, those multiples save a level of LUTs.
    pub fn lightest_offset(field: &Field) -> usize {
        let m = field.m() as i64;
        let terms = |power: i64, bit: i64| {
            (0..m).filter(|input| field.alpha_pow(power + input) >> bit & 1 == 1).count()
        };
        let weight = |offset: &i64| {
            let rows = || (0..m).flat_map(|power| (0..m).map(move |bit| terms(power - offset, bit)));
            (rows().max(), rows().sum::<usize>())
        };
        (0..m).min_by_key(weight).unwrap_or(0) as usize
    }

    /// The matrix that turns a symbol into the multiples of `scale` times that symbol.
    pub fn multiples_of(field: &Field, scale: Symbol) -> Matrix {
        Matrix::new(field, field.m(), 1, |power, _| field.mul(scale, field.alpha_pow(power as i64)))
    }
}

impl Logic for Scaler {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.x.len() {
            self.y[i].next = 0.into();
            for b in 0..self.multiples.len() {
                self.y[i].next = self.y[i].val() ^ (self.multiples[b].val() * self.x[i].val().get_bit(b));
            }
        }
    }
}

/// `y` is `x` times the `factor` of the cycle before.
///
/// That cycle makes the factor's multiples, so only two levels of LUTs lie between `x` and `y`. A product every cycle.
#[derive(LogicBlock, Documented)]
pub struct HeldFactor {
    pub factor: Wire<In>,
    pub x: Wire<In>,
    pub y: Wire<Out>,
    multiples: Sub<Matrix>,
    held: Delay<Bus>,
    product: Sub<Scaler>,
}

impl HeldFactor {
    pub fn new(field: &Field) -> Sub<Self> {
        let m = field.m();
        Sub::inlined(Self {
            factor: number(m).wire(),
            x: number(m).wire(),
            y: number(m).wire(),
            multiples: Scaler::multiples_of(field, 1).into(),
            held: lanes(m, m).delay(1),
            product: Scaler::packed(field, m),
        })
    }
}

impl Logic for HeldFactor {
    #[hdl_gen]
    fn update(&mut self) {
        self.multiples.x[0].next = self.factor.val();
        self.held.d.next = self.multiples.y.val();
        self.product.multiples.next = self.held.q.val();
        self.product.x[0].next = self.x.val();
        self.y.next = self.product.y[0].val();
    }
}
