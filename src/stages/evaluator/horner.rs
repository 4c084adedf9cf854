//! A polynomial at any point, by Horner's rule.

use crate::code::Field;
use crate::hdl::prelude::*;

/// When a [`Horner`]'s inputs and its output come.
#[derive(Clone, Copy)]
pub struct Rhythm {
    /// From a load to the first point.
    pub lead: usize,
    /// The fewest cycles between loads.
    pub spacing: usize,
    /// From a point to its value. It is at least the number of terms.
    pub latency: usize,
}

/// Evaluates the polynomial with these `coefficients`, lowest first, at x or at x².
///
/// Lane 0 of `loads`, which comes from an [`Echo`], takes the coefficients. They serve the points from
/// [`Rhythm::lead`] cycles later on. Latency [`Rhythm::latency`], a point every cycle.
#[derive(LogicBlock)]
pub struct Horner {
    pub clock: ClockIn,
    pub loads: Bus<In>,
    pub coefficients: Bus<In>,
    pub x: Wire<In>,
    pub y: Wire<Out>,
    /// From the top term down, each held until its stage is due.
    term: Vec<Hold<Word>>,
    multiples: Sub<Matrix>,
    point: Vec<Regs>,
    times_point: Vec<Sub<Scaler>>,
    partial: Vec<Reg>,
    result: Delay<Word>,
}

impl Horner {
    pub fn new(field: &Field, terms: usize, squared: bool, rhythm: Rhythm) -> Self {
        let (m, stages) = (field.m(), terms - 1);
        let multiple = |power: usize, _: usize, x: u32| {
            let point = if squared { field.mul(x as u16, x as u16) } else { x as u16 };
            field.mul(point, field.alpha_pow(power as i64)).into()
        };
        Self {
            clock: clock_in(),
            loads: lanes(rhythm.lead + terms, 1).wire(),
            coefficients: lanes(terms, m).wire(),
            x: word(m).wire(),
            y: word(m).wire(),
            term: (0..terms).map(|stage| word(m).hold(rhythm.lead + stage.max(1), rhythm.spacing)).collect(),
            multiples: Matrix::linear(&lanes(m, m), &lanes(1, m), multiple).into(),
            point: (0..stages).map(|_| lanes(m, m).register()).collect(),
            times_point: (0..stages).map(|_| Scaler::new(field, 1).into()).collect(),
            partial: (0..stages).map(|_| word(m).register()).collect(),
            result: word(m).delay(rhythm.latency - terms),
        }
    }
}

impl Logic for Horner {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, result);
        for i in 0..self.term.len() {
            self.term[i].clock.next = self.clock.val();
            self.term[i].pulses.next = self.loads.val();
            self.term[i].d.next = self.coefficients[self.coefficients.len() - 1 - i].val();
        }
        self.multiples.x[0].next = self.x.val();
        self.result.d.next = self.term[0].q.val();
        for i in 0..self.partial.len() {
            self.point[i].clock.next = self.clock.val();
            if i == 0 {
                self.point[i].d.next = self.multiples.y.val();
            } else {
                self.point[i].d.next = self.point[i - 1].q.val();
            }
            self.times_point[i].multiples.next = self.point[i].q.val();
            self.times_point[i].x[0].next = self.result.d.val();
            self.partial[i].clock.next = self.clock.val();
            self.partial[i].d.next = self.times_point[i].y[0].val() ^ self.term[i + 1].q.val();
            self.result.d.next = self.partial[i].q.val();
        }
        self.y.next = self.result.q.val();
    }
}
