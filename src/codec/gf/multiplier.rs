//! Multiplication in GF(2^m).

use super::matrix::Matrix;
use crate::code::{Field, Symbol};
use crate::hdl::prelude::*;

/// The ports of a multiplier that stands apart: `y` is `a` times `b`.
#[derive(LogicBlock)]
pub struct Product {
    pub a: Wire<In>,
    pub b: Wire<In>,
    pub y: Wire<Out>,
}

impl_ports!(Product);

impl Product {
    fn new(field: &Field) -> Self {
        let symbol = number(field.m());
        Self { a: symbol.wire(), b: symbol.wire(), y: symbol.wire() }
    }
}

/// Multiplies at once. Ports: [`Product`].
#[derive(LogicBlock, Documented)]
pub struct Multiplier {
    io: Product,
    factor: Element<Local>,
}

impl_stage!(Multiplier, Product);

impl Multiplier {
    pub fn slot(field: &Field) -> Slot<Product> {
        Slot::new(Self { io: Product::new(field), factor: element(field).wire() })
    }
}

impl Logic for Multiplier {
    #[hdl_gen]
    fn update(&mut self) {
        self.factor.next = self.io.a.val().into();
        self.io.y.next = self.factor.val() * self.io.b.val();
    }
}

/// Multiplies every lane of `x` by one factor, given as its `multiples` by the first m powers of alpha.
///
/// Combinational. The multiples are formed once, so each lane is a plain AND-XOR.
#[derive(LogicBlock, Documented)]
pub struct Scaler {
    pub multiples: Factor<In>,
    pub x: Bus<In>,
    pub y: Bus<Out>,
}

impl Scaler {
    pub fn new(field: &Field, x: &Bus) -> Self {
        Self { multiples: factor(field).wire(), x: x.wire(), y: lanes(x.lanes(), field.m()).wire() }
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

    /// The matrix that squares a symbol so many times, and gives the multiples of that.
    pub fn multiples_of_square(field: &Field, squarings: usize) -> Matrix {
        let multiple = |power: usize, _: usize, x: u32| {
            let square = (0..squarings).fold(x as Symbol, |x, _| field.mul(x, x));
            field.mul(square, field.alpha_pow(power as i64)).into()
        };
        Matrix::linear(&lanes(field.m(), field.m()), &lanes(1, field.m()), multiple)
    }
}

impl Logic for Scaler {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.x.len() {
            self.y[i].next = self.multiples.val() * self.x[i].val();
        }
    }
}

/// Multiplies by the `a` of the cycle before.
///
/// That cycle makes its multiples, so only two levels of LUTs lie between `b` and `y`. Ports: [`Product`]. A product
/// every cycle.
#[derive(LogicBlock, Documented)]
pub struct HeldFactor {
    io: Product,
    multiples: Sub<Matrix>,
    held: Delay<Factor>,
    product: Sub<Scaler>,
}

impl_stage!(HeldFactor, Product);

impl HeldFactor {
    pub fn slot(field: &Field) -> Slot<Product> {
        let (multiples, product) = (Scaler::multiples_of(field, 1).into(), Scaler::packed(field, field.m()));
        let held = factor(field).delay(1);
        Slot::new(Self { io: Product::new(field), multiples, held, product }).inlined_if(true)
    }
}

impl Logic for HeldFactor {
    #[hdl_gen]
    fn update(&mut self) {
        self.multiples.x[0].next = self.io.a.val();
        self.held.d.next = self.multiples.y.val().into();
        self.product.multiples.next = self.held.q.val();
        self.product.x[0].next = self.io.b.val();
        self.io.y.next = self.product.y[0].val();
    }
}
