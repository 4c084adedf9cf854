//! A cheaper way to evaluate a polynomial in many lanes: the syndromes' bit planes, backwards.
//!
//! From lane to lane, a term is multiplied by one ratio. Each bit plane of it then follows the recurrence of
//! that ratio's minimal polynomial, so the first m lanes give all the others, with XORs within the plane
//! alone. Terms whose exponents differ by a power of two share a recurrence.

use crate::code::minimal::{degree, minimal_polynomial, minimal_polynomials, power_of_x};
use crate::code::{Code, Symbol};
use crate::codec::prelude::*;

fn moduli(code: &Code, exponents: impl Iterator<Item = i64>) -> Vec<u32> {
    minimal_polynomials(code.field(), exponents.map(|exponent| code.beta_pow(exponent)))
}

/// The bits of each plane from which the rest follow, for a polynomial of so many terms.
pub fn seed_bits(code: &Code, terms: usize) -> usize {
    moduli(code, 0..terms as i64).into_iter().map(degree).sum()
}

/// Sums a polynomial's terms in its first lanes, and gets the other lanes from those by recurrences.
///
/// Ports: a [`Pipe`]. Latency two cycles, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Recurrence {
    io: Pipe<Bus>,
    /// Works out the lanes from which each recurrence starts, for each bit plane.
    seeds: Slot<Pipe<Bus>>,
    extend: Vec<Sub<Matrix>>,
    values: Delay<Bus>,
    moduli: Const<Number>,
}

impl_stage!(Recurrence, Pipe<Bus>);

impl Recurrence {
    /// `factor(lane, term)` is what each of the `terms` is multiplied by.
    pub fn new(
        word: &WordFormat,
        terms: &Bus,
        exponents: &[i64],
        factor: impl Fn(usize, usize) -> Symbol,
        mapped_apart: bool,
    ) -> Self {
        let (code, field, m) = (&word.code, word.field(), word.code.m());
        let moduli = moduli(code, exponents.iter().copied());
        let own: Vec<u32> =
            exponents.iter().map(|&power| minimal_polynomial(field, code.beta_pow(power))).collect();
        let seeds_of = |planes: usize| fields(moduli.repeat(planes).into_iter().map(degree));
        let seed = |seed: usize, term: usize, value: u32| {
            let (plane, modulus) = (seed / moduli.len(), moduli[seed % moduli.len()]);
            let bit =
                |lane: usize| u32::from(field.mul(factor(lane, term), value as Symbol) >> plane & 1) << lane;
            (0..degree(modulus)).filter(|_| modulus == own[term]).map(bit).sum()
        };
        let extend =
            |lane: usize, modulus: usize, seed: u32| (power_of_x(lane, moduli[modulus]) & seed).count_ones();
        let apart = |matrix: Matrix| Sub::from(matrix).apart_if(mapped_apart);
        let seeds = MatrixStage::slot(terms, apart(Matrix::linear(&seeds_of(m), terms, seed)));
        let values = word.symbols(word.lanes).beside(seeds.output.shape()).delay(1);
        Self {
            io: Pipe::new(terms, values.q.shape()),
            seeds,
            extend: (0..m)
                .map(|_| apart(Matrix::linear(&lanes(word.lanes, 1), &seeds_of(1), extend)))
                .collect(),
            values,
            moduli: moduli.len().into(),
        }
    }
}

impl Logic for Recurrence {
    #[hdl_gen]
    fn update(&mut self) {
        self.seeds.input.next = self.io.input.val();
        self.values.d.next = 0.into();
        for plane in 0..self.extend.len() {
            for i in 0..self.moduli.index() {
                self.extend[plane].x[i].next = self.seeds.output[plane * self.moduli.index() + i].val();
            }
            for lane in 0..self.values.q.len() {
                self.values.d[lane].next =
                    self.values.d[lane].val() | (self.extend[plane].y[lane].val() << plane);
            }
        }
        self.io.output.next = self.values.q.val();
    }
}
