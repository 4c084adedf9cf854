//! A polynomial at any point, by Estrin's scheme: (c_0 + c_1·x) + (c_2 + c_3·x)·x² + …
//!
//! Each level halves the terms and squares the point, which in GF(2^m) takes no multiplier. So it has as many
//! multipliers as Horner's rule, in a tree instead of a chain.

use super::horner::{HornerPorts, HornerSpec};
use crate::code::Field;
use crate::codec::prelude::*;

/// Estrin's scheme, with a multiplier for each term but one.
///
/// Ports: [`HornerPorts`]. Latency one cycle, and one for each level, or more to meet another. A point every cycle.
#[derive(LogicBlock, Documented)]
pub struct Estrin {
    io: HornerPorts,
    held: Hold<Bus>,
    level: Vec<Sub<Level>>,
    x: Wire<Local>,
    terms: Bus<Local>,
    result: Delay<Wire>,
}

impl_stage!(Estrin, HornerPorts);

impl Estrin {
    pub fn latency(terms: usize) -> usize {
        1 + index_bits(terms)
    }

    /// For the point x squared so many times, whose first comes `lead` cycles after the coefficients.
    pub fn new(spec: &HornerSpec, io: HornerPorts, squarings: usize, lead: usize) -> Self {
        let coefficients = io.coefficients.shape().clone();
        let terms = coefficients.lanes();
        let level = |depth: usize| Level::new(spec.field, terms.div_ceil(1 << depth), squarings + depth);
        Self {
            io,
            held: Hold::new(&coefficients, lead + 1, spec.spacing),
            level: (0..index_bits(terms)).map(level).collect(),
            x: spec.x.untimed().wire(),
            terms: coefficients.wire(),
            result: spec.x.after(Self::latency(terms)).delay_to(spec.due),
        }
    }
}

impl Logic for Estrin {
    #[hdl_gen]
    fn update(&mut self) {
        self.held.pulses.next = self.io.loads.val();
        self.held.d.next = self.io.coefficients.val();
        self.x.next = self.io.x.val();
        self.terms.next = self.held.q.val();
        for i in 0..self.level.len() {
            self.level[i].x.next = self.x.val();
            self.level[i].terms.next = self.terms.val();
            self.x.next = self.level[i].late_x.val();
            self.terms.next = self.level[i].halved.val();
        }
        self.result.d.next = self.terms[0].val();
        self.io.y.next = self.result.q.val();
    }
}

/// Joins each two `terms` into one, with the `x` of the cycle before. Latency one cycle, a point every cycle.
#[derive(LogicBlock, Documented)]
struct Level {
    x: Wire<In>,
    terms: Bus<In>,
    late_x: Wire<Out>,
    halved: Bus<Out>,
    multiples: Sub<Matrix>,
    point: Delay<Factor>,
    held_x: Delay<Wire>,
    sums: Delay<Bus>,
}

impl Level {
    fn new(field: &Field, terms: usize, squarings: usize) -> Sub<Self> {
        let (m, halved) = (field.m(), lanes(terms.div_ceil(2), field.m()));
        Sub::inlined(Self {
            x: number(m).wire(),
            terms: lanes(terms, m).wire(),
            late_x: number(m).wire(),
            halved: halved.wire(),
            multiples: Scaler::multiples_of_square(field, squarings).into(),
            point: factor(field).delay(1),
            held_x: number(m).delay(1),
            sums: halved.delay(1),
        })
    }
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        self.multiples.x[0].next = self.x.val();
        self.point.d.next = self.multiples.y.val().into();
        self.held_x.d.next = self.x.val();
        self.late_x.next = self.held_x.q.val();
        for i in 0..self.halved.len() {
            self.sums.d[i].next =
                (self.point.q.val() * self.terms[2 * i + 1].val()) ^ self.terms[2 * i].val();
        }
        self.halved.next = self.sums.q.val();
    }
}
