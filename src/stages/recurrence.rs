//! A cheaper way to evaluate a polynomial in many lanes: the syndromes' bit planes, backwards.
//!
//! From lane to lane, a term is multiplied by one ratio. Each bit plane of it then follows the recurrence of
//! that ratio's minimal polynomial, so the first m lanes give all the others, with XORs within the plane
//! alone. Terms whose exponents differ by a power of two share a recurrence.

use super::{Design, Forney};
use crate::code::minimal::{degree, minimal_polynomial, minimal_polynomials, power_of_x};
use crate::code::Symbol;
use crate::hdl::prelude::*;

/// `sums` is a polynomial in every lane, given the `seeds` that [`Recurrence::seeding`] makes of its terms.
///
/// Latency [`Recurrence::LATENCY`], a beat every cycle.
#[derive(LogicBlock)]
pub struct Recurrence {
    pub clock: ClockIn,
    /// For each plane, the first lanes of each recurrence.
    pub seeds: Bus<In>,
    pub sums: Bus<Out>,
    extend: Vec<Sub<Matrix>>,
    held: Regs,
    moduli: Const<Word>,
}

impl Recurrence {
    pub const LATENCY: usize = 1;

    /// Whether its two matrices are smaller than the locator's one. Beside parallel evaluators it is
    /// not used, since their polynomials keep step with the locator.
    pub fn pays(design: &Design) -> bool {
        let (m, width, terms) = (design.code.m(), design.width(), design.capacity() + 1);
        let seed_bits = || Self::moduli(design).into_iter().map(degree).sum::<usize>();
        design.forney == Forney::Shared && 10 * (seed_bits() * width + terms * m * m) < 9 * terms * m * width
    }

    fn ratio(design: &Design, term: usize) -> Symbol {
        design.code.beta_pow(term as i64)
    }

    fn moduli(design: &Design) -> Vec<u32> {
        minimal_polynomials(design.field(), (0..=design.capacity()).map(|term| Self::ratio(design, term)))
    }

    fn seeds(moduli: &[u32], planes: usize) -> Shape<Lanes> {
        fields(moduli.repeat(planes).into_iter().map(degree))
    }

    /// From the locator's terms to the seeds, where `factor(lane, term)` is what a term is multiplied by.
    pub fn seeding(design: &Design, factor: impl Fn(usize, usize) -> Symbol) -> Matrix {
        let (field, moduli, terms) = (design.field(), Self::moduli(design), design.capacity() + 1);
        let own: Vec<u32> =
            (0..terms).map(|term| minimal_polynomial(field, Self::ratio(design, term))).collect();
        let image = |seed: usize, term: usize, value: u32| {
            let (plane, modulus) = (seed / moduli.len(), moduli[seed % moduli.len()]);
            let bit =
                |lane: usize| u32::from(field.mul(factor(lane, term), value as Symbol) >> plane & 1) << lane;
            (0..degree(modulus)).filter(|_| modulus == own[term]).map(bit).sum()
        };
        Matrix::linear(&Self::seeds(&moduli, field.m()), &design.symbols(terms), image)
    }

    pub fn new(design: &Design) -> Self {
        let (m, width, moduli) = (design.code.m(), design.width(), Self::moduli(design));
        let extend = |_| {
            let image = |lane: usize, modulus: usize, seed: u32| {
                (power_of_x(lane, moduli[modulus]) & seed).count_ones()
            };
            Matrix::linear(&lanes(width, 1), &Self::seeds(&moduli, 1), image).into()
        };
        Self {
            clock: clock_in(),
            seeds: Self::seeds(&moduli, m).wire(),
            sums: design.symbols(width).wire(),
            extend: (0..m).map(extend).collect(),
            held: design.symbols(width).register(),
            moduli: moduli.len().into(),
        }
    }
}

impl Logic for Recurrence {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.held.d.next = 0.into();
        for plane in 0..self.extend.len() {
            for i in 0..self.moduli.index() {
                self.extend[plane].x[i].next = self.seeds[plane * self.moduli.index() + i].val();
            }
            for lane in 0..self.sums.len() {
                self.held.d[lane].next =
                    self.held.d[lane].val() | (self.extend[plane].y[lane].val() << plane);
            }
        }
        self.sums.next = self.held.q.val();
    }
}
