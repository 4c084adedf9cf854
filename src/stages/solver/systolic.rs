//! ePIBMA, RiBM and modified Euclid: one array of cells, loaded and read in three ways.
//!
//! Every step is `upper[i] ← γ·upper[i+1] + δ·lower[i]`, where the discrepancy δ is `upper[0]`. When the
//! locator grows, `lower` takes the old `upper` and γ takes δ.
//!
//! | solver | `upper`, `lower` | loaded with | result |
//! |---|---|---|---|
//! | ePIBMA (Wu, 2015) | Ω, Θ | syndromes | Λ at the bottom of Ω, B at the bottom of Θ |
//! | RiBM (Sarwate and Shanbhag, 2001) | Δ, Θ | syndromes | ω, then Λ |
//! | Euclid | Q and V, R and U, from their leading terms | syndromes reversed, x^(n−k) | ω, then Λ, reversed |
//!
//! Euclid's array runs on after its remainder is short enough. That multiplies Λ and ω by one power of x,
//! which changes neither the roots nor the values, and it makes the latency constant.

use super::lengths::Lengths;
use super::passes::Passes;
use super::{Schedule, SolverPorts};
use crate::code::Symbol;
use crate::hdl::prelude::*;
use crate::stages::{Design, Solver};

/// A solver with one step for each syndrome. Ports: [`SolverPorts`]. Latency and rate: [`Schedule`].
///
/// The polynomials are shift registers that move past the cells. Unfolded, they move all the way round in
/// every cycle.
#[derive(LogicBlock)]
pub struct SystolicSolver {
    io: SolverPorts,
    clock: LocalClock,
    ordered: Bus<Local>,
    upper_above: Bus<Local>,
    lower_above: Bus<Local>,
    upper_row: Bus<Local>,
    lower_row: Bus<Local>,
    marker_row: Bus<Local>,
    upper_stepped: Bus<Local>,
    lower_stepped: Bus<Local>,
    upper: Regs,
    lower: Regs,
    /// Marks the term of `lower` that ePIBMA clears in this step.
    marker: Regs,
    passes: Passes,
    lengths: Lengths,
    /// δ and γ go to every cell, so their multiples are formed once, a cycle ahead.
    multiples: Sub<Matrix>,
    delta: Regs,
    gamma: Regs,
    /// Whether each group of four bits of δ is set: the first half of a test for zero.
    delta_nibbles: Regs,
    times_gamma: Sub<Scaler>,
    times_delta: Sub<Scaler>,
    erasures: Regs,
    erasing: FlagReg,
    upper_ones: Const<Lanes>,
    lower_ones: Const<Lanes>,
    lower_mask: Const<Lanes>,
    first_marker: Const<Lanes>,
    first_gamma: Const<Lanes>,
    plain_multiple: Const<Word>,
    cells: Const<Word>,
    resting: Const<Word>,
    locator_at: Const<Word>,
    is_epibma: Const<bool>,
    is_euclid: Const<bool>,
    has_erasures: Const<bool>,
}

impl_stage!(SystolicSolver, SolverPorts);

impl SystolicSolver {
    pub fn new(design: &Design) -> Self {
        let (field, r, m) = (design.field(), design.code.parity(), design.code.m());
        let Schedule { cells, fold, .. } = Schedule::of(design);
        let (row, polynomial) = (design.symbols(cells), design.symbols(cells * fold));
        let (is_epibma, is_euclid) = (design.solver == Solver::Epibma, design.solver == Solver::Euclid);
        let locator_at = if is_epibma { 0 } else { design.capacity() };
        let one_at = |at: Option<usize>| (0..cells * fold).map(|term| Some(term) == at).collect();
        let lower_syndromes = if is_euclid { 0 } else { r - usize::from(is_epibma) };
        let offset = Scaler::lightest_offset(field);
        let multiple = |power: usize| -> Symbol { field.alpha_pow(power as i64 - offset as i64) };
        let markers = usize::from(is_epibma) * cells;
        let io = SolverPorts::new(design);
        Self {
            clock: local_clock(),
            ordered: design.symbols(r).wire(),
            upper_above: row.wire(),
            lower_above: row.wire(),
            upper_row: row.wire(),
            lower_row: row.wire(),
            marker_row: lanes(markers, 1).wire(),
            upper_stepped: polynomial.wire(),
            lower_stepped: polynomial.wire(),
            upper: polynomial.register(),
            lower: polynomial.register(),
            marker: lanes(markers * fold, 1).register(),
            passes: Passes::new(r, fold),
            lengths: Lengths::new(design),
            multiples: Scaler::multiples_of(field, multiple(0)).into(),
            delta: design.symbols(m).register(),
            gamma: design.symbols(m).register(),
            delta_nibbles: lanes(m.div_ceil(4), 1).register(),
            times_gamma: Scaler::new(field, cells).into(),
            times_delta: Scaler::new(field, cells).into(),
            erasures: io.erasures.shape().register(),
            erasing: flag().register(),
            upper_ones: one_at(Some(r + locator_at)),
            lower_ones: one_at((!is_euclid).then_some(r + locator_at)),
            lower_mask: vec![field.order() as u32; lower_syndromes].into_iter().collect(),
            first_marker: one_at(r.checked_sub(2)),
            first_gamma: (0..m).map(multiple).collect(),
            plain_multiple: offset.into(),
            cells: cells.into(),
            resting: (cells * (fold - 1)).into(),
            locator_at: locator_at.into(),
            is_epibma: is_epibma.into(),
            is_euclid: is_euclid.into(),
            has_erasures: design.erasures.into(),
            io,
        }
    }
}

impl Logic for SystolicSolver {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, upper, lower, marker, passes, lengths);
        dff_setup!(self, clock, delta, gamma, delta_nibbles, erasures, erasing);
        self.passes.reset.next = self.io.reset.val();
        self.passes.start.next = self.io.start.val();
        self.lengths.start.next = self.io.start.val();
        self.lengths.step.next = self.passes.pass_ends.val();
        self.lengths.discrepant.next = self.delta_nibbles.q.val().any();
        self.lengths.erasing.next = self.has_erasures.val() & self.erasing.q.val();

        // In a pass's last cycle, the term above the cells is one that has come round again.
        self.upper_above.next = self.upper.q.val() >> 1;
        self.lower_above.next = self.lower.q.val() >> 1;
        self.marker_row.next = self.marker.q.val() >> 1;
        if self.passes.pass_ends.val() {
            self.upper_above[self.cells.index() - 1].next = 0.into();
            self.lower_above[self.cells.index() - 1].next = 0.into();
            if self.is_epibma.val() {
                self.marker_row[self.cells.index() - 1].next = 0.into();
            }
        }
        self.times_gamma.multiples.next = self.gamma.q.val();
        self.times_gamma.x.next = self.upper_above.val();
        self.times_delta.multiples.next = self.delta.q.val();
        self.times_delta.x.next = self.lower.q.val();
        self.upper_row.next = self.times_gamma.y.val() ^ self.times_delta.y.val();
        if self.lengths.erasing.val() {
            self.lower_row.next = self.upper_row.val();
        } else if self.lengths.swap.val() {
            self.lower_row.next = self.upper_above.val();
        } else if self.lengths.saturated.val() {
            self.lower_row.next = self.lower_above.val();
        } else {
            self.lower_row.next = self.lower.q.val();
        }
        for i in 0..self.marker_row.len() {
            self.lower_row[i].next = self.lower_row[i].val() * !self.marker.q[i].val().any();
        }
        self.upper_stepped.next =
            (self.upper.q.val() >> self.cells.val()) | (self.upper_row.val() << self.resting.val());
        self.lower_stepped.next =
            (self.lower.q.val() >> self.cells.val()) | (self.lower_row.val() << self.resting.val());
        if self.passes.pass_ends.val() & self.lengths.swap.val() {
            self.gamma.d.next = self.delta.q.val();
        }
        if self.passes.pass_ends.val() {
            self.erasures.d.next = self.erasures.q.val() >> 1;
        }

        self.io.done.next = self.passes.ends.val();
        self.io.gamma.next = self.gamma.d[self.plain_multiple.index()].val();
        self.io.length.next = self.lengths.length.val();
        self.io.unsolved.next = self.lengths.unsolved.val() | self.erasures.q[1].val().any();
        self.io.locator.next = self.upper_stepped.val() >> self.locator_at.val();
        self.io.companion.next = self.upper_stepped.val();
        self.ordered.next = self.io.syndromes.val();
        if self.is_epibma.val() {
            self.io.companion.next = self.lower_stepped.val();
        } else if self.is_euclid.val() {
            for i in 0..self.ordered.len() {
                self.ordered[i].next = self.io.syndromes[self.ordered.len() - 1 - i].val();
            }
            for i in 0..self.io.locator.len() {
                self.io.locator[i].next = self.upper_stepped[2 * self.locator_at.index() - i].val();
            }
            for i in 0..self.io.companion.len() {
                self.io.companion[i].next = self.upper_stepped[self.locator_at.index() - 1 - i].val();
            }
        }

        if self.io.start.val() {
            self.upper.d.next = self.ordered.val() | self.upper_ones.val();
            self.lower.d.next = (self.ordered.val() & self.lower_mask.val()) | self.lower_ones.val();
            self.marker.d.next = self.first_marker.val();
            self.gamma.d.next = self.first_gamma.val();
            self.erasures.d.next = self.io.erasures.val();
        } else {
            self.upper.d.next = self.upper_stepped.val();
            self.lower.d.next = self.lower_stepped.val();
            self.marker.d.next =
                (self.marker.q.val() >> self.cells.val()) | (self.marker_row.val() << self.resting.val());
        }

        // A step for an erasure has its locator in the place of δ, while γ is still one.
        self.multiples.x[0].next = self.upper.d[0].val();
        if self.erasures.d[0].val().any() {
            self.multiples.x[0].next = self.erasures.d[0].val();
        }
        if self.io.start.val() | self.passes.pass_ends.val() {
            self.delta.d.next = self.multiples.y.val();
            self.erasing.d.next = self.erasures.d[0].val().any();
            for i in 0..self.delta_nibbles.q.len() {
                self.delta_nibbles.d[i].next = ((self.upper.d[0].val() >> (i << 2)) & 0xf).any().into();
            }
        }
    }
}
