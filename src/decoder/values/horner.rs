//! A polynomial at any point, by Horner's rule: (… (c_d·x + c_(d−1))·x + …)·x + c_0.

use crate::code::Field;
use crate::gf::{Matrix, Scaler};
use crate::hdl::prelude::*;

/// Evaluates the polynomial with these `coefficients`, lowest first, at x or at its square.
///
/// Lane 0 of `loads`, which comes from a [`History`], takes the coefficients. They serve the points from the cycle of
/// `x` on, until the next load. Latency one cycle a term, or more to meet another. A point every cycle.
#[derive(LogicBlock, Documented)]
pub struct Horner {
    pub loads: Bus<In>,
    pub coefficients: Bus<In>,
    pub x: Wire<In>,
    pub y: Wire<Out>,
    /// From the top term down, each held until its stage is due.
    term: Vec<Hold<Wire>>,
    multiples: Sub<Matrix>,
    point: Vec<Delay<Bus>>,
    times_point: Vec<Sub<Scaler>>,
    partial: Vec<Delay<Wire>>,
    result: Delay<Wire>,
}

impl Horner {
    /// Loads are at least `spacing` cycles apart, and `y` is `due` in that cycle.
    pub fn new(
        field: &Field,
        coefficients: &Bus,
        x: &Wire,
        squared: bool,
        spacing: usize,
        due: usize,
    ) -> Self {
        let (m, terms, lead) = (field.m(), coefficients.lanes().max(1), x.cycle() - coefficients.cycle());
        let multiple = |power: usize, _: usize, x: u32| {
            let point = if squared { field.mul(x as u16, x as u16) } else { x as u16 };
            field.mul(point, field.alpha_pow(power as i64)).into()
        };
        Self {
            loads: lanes(lead + terms, 1).wire(),
            coefficients: lanes(terms, m).wire(),
            x: x.wire(),
            y: x.at(due).wire(),
            term: (0..terms).map(|stage| Hold::new(&number(m), lead + stage.max(1), spacing)).collect(),
            multiples: Matrix::linear(&lanes(m, m), &lanes(1, m), multiple).into(),
            point: (1..terms).map(|_| lanes(m, m).delay(1)).collect(),
            times_point: (1..terms).map(|_| Scaler::new(field, &lanes(1, m)).into()).collect(),
            partial: (1..terms).map(|_| number(m).delay(1)).collect(),
            result: x.after(terms).delay_to(due),
        }
    }
}

impl Logic for Horner {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.term.len() {
            self.term[i].pulses.next = self.loads.val();
            self.term[i].d.next = self.coefficients[self.coefficients.len() - 1 - i].val();
        }
        self.multiples.x[0].next = self.x.val();
        self.result.d.next = self.term[0].q.val();
        for i in 0..self.partial.len() {
            if i == 0 {
                self.point[i].d.next = self.multiples.y.val();
            } else {
                self.point[i].d.next = self.point[i - 1].q.val();
            }
            self.times_point[i].multiples.next = self.point[i].q.val();
            self.times_point[i].x[0].next = self.result.d.val();
            self.partial[i].d.next = self.times_point[i].y[0].val() ^ self.term[i + 1].q.val();
            self.result.d.next = self.partial[i].q.val();
        }
        self.y.next = self.result.q.val();
    }
}
