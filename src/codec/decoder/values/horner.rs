//! A polynomial at any point, by Horner's rule: (… (c_d·x + c_(d−1))·x + …)·x + c_0.

use crate::code::Field;
use crate::codec::prelude::*;

/// Evaluates the polynomial with these `coefficients`, lowest first, at x or at its square.
///
/// Lane 0 of `loads`, which comes from a [`History`], takes the coefficients. They serve the points from the cycle of
/// `x` on, until the next load.
#[derive(LogicBlock)]
pub struct HornerPorts {
    pub loads: Bus<In>,
    pub coefficients: Bus<In>,
    pub x: Wire<In>,
    pub y: Wire<Out>,
}

impl_ports!(HornerPorts);

/// What the polynomials of one evaluator have in common.
pub struct HornerSpec<'a> {
    pub field: &'a Field,
    pub x: &'a Wire,
    /// The cycles for which each point stands.
    pub pace: usize,
    pub sums_in_tree: bool,
    /// The fewest cycles between two loads.
    pub spacing: usize,
    /// The cycle of the first point's `y`.
    pub due: usize,
}

/// Horner's rule with a multiplier for each term but one.
///
/// Ports: [`HornerPorts`]. Latency one cycle a term, or more to meet another. A point every cycle.
#[derive(LogicBlock, Documented)]
pub struct Horner {
    io: HornerPorts,
    /// From the top term down, each held until its stage is due.
    term: Vec<Hold<Wire>>,
    multiples: Sub<Matrix>,
    point: Vec<Delay<Factor>>,
    partial: Vec<Delay<Wire>>,
    result: Delay<Wire>,
}

impl_stage!(Horner, HornerPorts);

impl Horner {
    pub fn new(spec: &HornerSpec, io: HornerPorts, multiples: Sub<Matrix>, lead: usize) -> Self {
        let (field, m, terms) = (spec.field, spec.field.m(), io.coefficients.len());
        Self {
            io,
            term: (0..terms).map(|stage| Hold::new(&number(m), lead + stage.max(1), spec.spacing)).collect(),
            multiples,
            point: (1..terms).map(|_| factor(field).delay(1)).collect(),
            partial: (1..terms).map(|_| number(m).delay(1)).collect(),
            result: spec.x.after(terms).delay_to(spec.due),
        }
    }
}

impl Logic for Horner {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.term.len() {
            self.term[i].pulses.next = self.io.loads.val();
            self.term[i].d.next = self.io.coefficients[self.io.coefficients.len() - 1 - i].val();
        }
        self.multiples.x[0].next = self.io.x.val();
        self.result.d.next = self.term[0].q.val();
        for i in 0..self.partial.len() {
            if i == 0 {
                self.point[i].d.next = self.multiples.y.val().into();
            } else {
                self.point[i].d.next = self.point[i - 1].q.val();
            }
            self.partial[i].d.next = (self.point[i].q.val() * self.result.d.val()) ^ self.term[i + 1].q.val();
            self.result.d.next = self.partial[i].q.val();
        }
        self.io.y.next = self.result.q.val();
    }
}

/// Horner's rule on one multiplier, a term in each cycle.
///
/// Ports: [`HornerPorts`]. `y` holds for one cycle. Latency one cycle more than the pace, which is a point's time.
#[derive(LogicBlock, Documented)]
pub struct SerialHorner {
    io: HornerPorts,
    held: Hold<Bus>,
    /// Lane i is set in a point's cycle i.
    phase: Delay<Bus>,
    term: Delay<Wire>,
    multiples: Sub<Matrix>,
    point: Delay<Factor>,
    times_point: Sub<Scaler>,
    partial: Delay<Wire>,
    result: Delay<Wire>,
}

impl_stage!(SerialHorner, HornerPorts);

impl SerialHorner {
    pub fn new(spec: &HornerSpec, io: HornerPorts, multiples: Sub<Matrix>, lead: usize) -> Self {
        let m = spec.field.m();
        Self {
            held: Hold::new(io.coefficients.shape(), lead, spec.spacing),
            io,
            phase: lanes(spec.pace, 1).delay(1),
            term: number(m).delay(1),
            multiples,
            point: factor(spec.field).delay(1),
            times_point: Scaler::packed(spec.field, m),
            partial: number(m).delay(1),
            result: spec.x.after(spec.pace).delay_to(spec.due),
        }
    }
}

impl Logic for SerialHorner {
    #[hdl_gen]
    fn update(&mut self) {
        self.held.pulses.next = self.io.loads.val();
        self.held.d.next = self.io.coefficients.val();
        self.phase.d.next = self.phase.q.val() << 1;
        self.phase.d[0].next = self.phase.q[self.phase.q.len() - 1].val();
        if self.io.loads[self.held.pulses.len() - 1].val().any() {
            self.phase.d.next = 0.into();
            self.phase.d[0].next = 1.into();
        }
        self.term.d.next = 0.into();
        for i in 0..self.held.q.len() {
            self.term.d.next = self.term.d.val()
                | (self.held.q[i].val() * self.phase.q[self.phase.q.len() - 1 - i].val().any());
        }
        self.multiples.x[0].next = self.io.x.val();
        self.point.d.next = self.multiples.y.val().into();

        self.times_point.multiples.next = self.point.q.val();
        self.times_point.x[0].next = self.partial.q.val();
        self.partial.clear.next = self.phase.q[0].val().any();
        self.partial.d.next = self.times_point.y[0].val() ^ self.term.q.val();
        self.result.d.next = self.partial.d.val();
        self.io.y.next = self.result.q.val();
    }
}
