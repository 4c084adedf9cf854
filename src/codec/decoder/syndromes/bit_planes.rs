//! A cheaper way to evaluate a wide beat at the generator's roots.
//!
//! A root and its squares share one minimal polynomial, whose coefficients are bits. Reducing the beat modulo
//! that takes XORs within each bit plane alone, and leaves m symbols to evaluate where there were many.

use crate::code::minimal::{degree, minimal_polynomial, minimal_polynomials, power_of_x};
use crate::code::Code;
use crate::codec::prelude::*;

/// The bits that are left of each plane.
pub fn remainder_bits(code: &Code) -> usize {
    minimal_polynomials(code.field(), code.roots()).into_iter().map(degree).sum()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaneSpec {
    /// Registers on the way from the planes to the roots.
    pub registers: usize,
    /// Each value comes in so many parts, which are still to be added.
    pub parts: usize,
}

/// Evaluates a beat at each root of the generator, one bit plane at a time.
///
/// Ports: a [`Pipe`]. Latency one cycle more than the spec's registers, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct BitPlanes {
    io: Pipe<Bus>,
    plane: Vec<Sub<Plane>>,
    reduce: Vec<Sub<Matrix>>,
    /// For each modulus, the remainder of each plane.
    remainders: Delay<Bus>,
    evaluate: Slot<Pipe<Bus>>,
    moduli: Const<Number>,
    planes: Const<Number>,
}

impl_stage!(BitPlanes, Pipe<Bus>);

impl BitPlanes {
    /// For the beat `symbols` times x^`exponent`.
    pub fn new(word: &WordFormat, symbols: &Bus, exponent: usize, spec: PlaneSpec) -> Self {
        let (code, field, m, width) = (&word.code, word.field(), word.code.m(), word.lanes);
        let (moduli, roots) = (minimal_polynomials(field, code.roots()), code.roots().collect::<Vec<_>>());
        let degrees = || moduli.iter().copied().map(degree);
        let reduce = |_| {
            let image = |modulus: usize, lane: usize, _: u32| power_of_x(width - 1 - lane, moduli[modulus]);
            Matrix::linear(&fields(degrees()), &lanes(width, 1), image).into()
        };
        let own: Vec<u32> = roots.iter().map(|&root| minimal_polynomial(field, root)).collect();
        let evaluate = |row: usize, input: usize, term: u32| {
            let (part, root, plane) = (row / roots.len(), row % roots.len(), input % m);
            let power = code.beta_pow(((code.first_root() + root) * (exponent + degree(term))) as i64);
            u32::from(moduli[input / m] == own[root] && plane * spec.parts / m == part)
                * u32::from(field.mul(power, word.inwards(1 << plane)))
        };
        let remainders =
            fields(degrees().flat_map(|bits| vec![bits; m])).beside(symbols).delay(spec.registers);
        let matrix = Matrix::linear(&word.symbols(spec.parts * roots.len()), remainders.q.shape(), evaluate);
        let evaluate = MatrixStage::slot(remainders.q.shape(), matrix.into());
        let plane =
            |bit: usize| Plane { data: symbols.wire(), bits: lanes(width, 1).wire(), bit: bit.into() };
        Self {
            io: Pipe::new(symbols, evaluate.output.shape()),
            plane: (0..m).map(plane).map(Sub::inlined).collect(),
            reduce: (0..m).map(reduce).collect(),
            remainders,
            evaluate,
            moduli: moduli.len().into(),
            planes: m.into(),
        }
    }
}

impl Logic for BitPlanes {
    #[hdl_gen]
    fn update(&mut self) {
        for plane in 0..self.reduce.len() {
            self.plane[plane].data.next = self.io.input.val();
            self.reduce[plane].x.next = self.plane[plane].bits.val();
            for i in 0..self.moduli.index() {
                self.remainders.d[i * self.planes.index() + plane].next = self.reduce[plane].y[i].val();
            }
        }
        self.evaluate.input.next = self.remainders.q.val();
        self.io.output.next = self.evaluate.output.val();
    }
}

/// `bits` is one bit of every lane of `data`. It is only wiring, and a block so that it is simulated seldom.
#[derive(LogicBlock, Documented)]
struct Plane {
    data: Bus<In>,
    bits: Bus<Out>,
    bit: Const<Number>,
}

impl Logic for Plane {
    #[hdl_gen]
    fn update(&mut self) {
        for lane in 0..self.data.len() {
            self.bits[lane].next = self.data[lane].val().get_bit(self.bit.index()).into();
        }
    }
}
