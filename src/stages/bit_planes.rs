//! A cheaper way to evaluate a wide beat at the generator's roots.
//!
//! A root and its squares share one minimal polynomial, whose coefficients are bits. Reducing the beat modulo
//! that takes XORs within each bit plane alone, and leaves m symbols to evaluate where there were many.

use super::Design;
use crate::code::minimal::{degree, minimal_polynomial, minimal_polynomials, power_of_x};
use crate::hdl::prelude::*;

/// `values` is the beat `data`, times a power of x, at each root. Latency one cycle of `advance`, and no
/// register on the output. A beat every cycle.
#[derive(LogicBlock)]
pub struct BitPlanes {
    pub clock: ClockIn,
    pub advance: Flag<In>,
    pub data: Bus<In>,
    pub values: Bus<Out>,
    plane: Vec<Sub<Plane>>,
    reduce: Vec<Sub<Matrix>>,
    /// For each modulus, the remainder of each plane.
    remainders: Delay<Lanes>,
    evaluate: Sub<Matrix>,
    moduli: Const<Word>,
    planes: Const<Word>,
}

impl BitPlanes {
    pub const LATENCY: usize = 1;

    /// Whether its two matrices are clearly smaller than the one that they replace.
    pub fn pays(design: &Design) -> bool {
        let (m, r, width) = (design.code.m(), design.code.parity(), design.width());
        let remainder_bits: usize =
            minimal_polynomials(design.field(), design.code.roots()).into_iter().map(degree).sum();
        // The second matrix has few rows to share its sums, so its entries count more.
        remainder_bits * width + 3 * r * m * m / 2 < r * m * width
    }

    pub fn new(design: &Design, exponent: usize) -> Self {
        let (code, field, m, width) = (&design.code, design.field(), design.code.m(), design.width());
        let (moduli, roots) = (minimal_polynomials(field, code.roots()), code.roots().collect::<Vec<_>>());
        let degrees = || moduli.iter().copied().map(degree);
        let reduce = |_| {
            let image = |modulus: usize, lane: usize, _: u32| power_of_x(width - 1 - lane, moduli[modulus]);
            Matrix::linear(&fields(degrees()), &lanes(width, 1), image).into()
        };
        let own: Vec<u32> = roots.iter().map(|&root| minimal_polynomial(field, root)).collect();
        let evaluate = |root: usize, input: usize, term: u32| {
            let power = code.beta_pow(((code.first_root() + root) * (exponent + degree(term))) as i64);
            u32::from(moduli[input / m] == own[root])
                * u32::from(field.mul(power, design.inwards(1 << (input % m))))
        };
        let remainders = fields(degrees().flat_map(|bits| vec![bits; m]));
        Self {
            clock: clock_in(),
            advance: flag().wire(),
            data: design.symbols(width).wire(),
            values: design.symbols(roots.len()).wire(),
            plane: (0..m).map(|bit| Sub::inlined(Plane::new(design, bit))).collect(),
            reduce: (0..m).map(reduce).collect(),
            remainders: remainders.delay(Self::LATENCY),
            evaluate: Matrix::linear(&design.symbols(roots.len()), &remainders, evaluate).into(),
            moduli: moduli.len().into(),
            planes: m.into(),
        }
    }
}

impl Logic for BitPlanes {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, remainders);
        for plane in 0..self.reduce.len() {
            self.plane[plane].data.next = self.data.val();
            self.reduce[plane].x.next = self.plane[plane].bits.val();
            for i in 0..self.moduli.index() {
                self.remainders.d[i * self.planes.index() + plane].next = self.reduce[plane].y[i].val();
            }
        }
        self.remainders.enable.next = self.advance.val();
        self.evaluate.x.next = self.remainders.q.val();
        self.values.next = self.evaluate.y.val();
    }
}

/// `bits` is one bit of every lane of `data`. It is only wiring, and a block so that it is simulated seldom.
#[derive(LogicBlock)]
struct Plane {
    data: Bus<In>,
    bits: Bus<Out>,
    bit: Const<Word>,
}

impl Plane {
    fn new(design: &Design, bit: usize) -> Self {
        Self {
            data: design.symbols(design.width()).wire(),
            bits: lanes(design.width(), 1).wire(),
            bit: bit.into(),
        }
    }
}

impl Logic for Plane {
    #[hdl_gen]
    fn update(&mut self) {
        for lane in 0..self.data.len() {
            self.bits[lane].next = self.data[lane].val().get_bit(self.bit.index()).into();
        }
    }
}
