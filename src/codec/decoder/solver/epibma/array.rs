//! The ePIBMA array: a row of cells, and the polynomials that pass it.

use super::cell::EpibmaCell;
use crate::codec::decoder::records::{Formula, Locator, Syndromes};
use crate::codec::decoder::solver::algorithm::{Algorithm, Schedule, SolverPorts, SolverSpec};
use crate::codec::decoder::solver::bank::Bank;
use crate::codec::decoder::solver::control::{Broadcast, Control};
use crate::codec::decoder::solver::ring::{monomial, theta_terms, Drive, Polynomial};
use crate::hdl::prelude::*;

pub struct Epibma;

impl Algorithm for Epibma {
    fn formula(&self, spec: &SolverSpec) -> Formula {
        let exponent = spec.code.first_root() + spec.code.parity().div_ceil(2) - 1;
        Formula::HoriguchiKoetter { exponent }
    }

    fn schedule(&self, spec: &SolverSpec) -> Schedule {
        Schedule::in_turns(spec, spec.code.parity() + 1, spec.code.parity(), 0)
    }

    fn build(&self, spec: &SolverSpec, syndromes: &Syndromes) -> Slot<SolverPorts> {
        Bank::slot(spec, syndromes, self.schedule(spec).arrays, EpibmaArray::new)
    }
}

/// Solves the key equation by ePIBMA, in one pass of its cells for each syndrome.
///
/// Ports: [`SolverPorts`], with no register on the solution. Latency r passes, one word at a time.
#[derive(LogicBlock, Documented)]
struct EpibmaArray {
    io: SolverPorts,
    control: Sub<Control>,
    cell: Vec<Sub<EpibmaCell>>,
    omega: Sub<Polynomial>,
    theta: Sub<Polynomial>,
    /// Marks the term of Θ that this step clears.
    marker: Sub<Polynomial>,
    top_one: Const<Lanes>,
    top_syndrome: Const<Number>,
}

impl_stage!(EpibmaArray, SolverPorts);

impl EpibmaArray {
    fn new(spec: &SolverSpec, syndromes: &Syndromes) -> Self {
        let (r, Schedule { cells, fold, .. }) = (spec.code.parity(), Epibma.schedule(spec));
        let control = Control::new(spec, fold, true);
        let theta = theta_terms(spec.code.m(), cells * fold, if fold == 1 { 2 } else { 0 });
        let cell = |bits: usize| EpibmaCell::new(&control.step.shape(), bits).into();
        Self {
            io: SolverPorts::new(spec, Epibma.formula(spec), syndromes, r * fold),
            cell: theta.widths().take(cells).map(cell).collect(),
            control,
            omega: Polynomial::new(&spec.symbols(cells * fold), cells),
            theta: Polynomial::new(&theta, cells),
            marker: Polynomial::new(&lanes(cells * fold, 1), cells),
            top_one: monomial(r),
            top_syndrome: (r - 1).into(),
        }
    }
}

impl Logic for EpibmaArray {
    #[hdl_gen]
    fn update(&mut self) {
        self.control.start.next = self.io.syndromes.valid.val();
        self.omega.initial.next = self.io.syndromes.values.val() | self.top_one.val();
        self.theta.initial.next = self.omega.initial.val();
        self.theta.initial[self.top_syndrome.index()].next = 0.into();
        self.marker.initial.next = self.top_one.val() >> 2;

        Drive::join(&self.control.drive, &mut self.omega.drive);
        Drive::join(&self.control.drive, &mut self.theta.drive);
        Drive::join(&self.control.drive, &mut self.marker.drive);
        self.marker.row.next = self.marker.above.val();
        for i in 0..self.cell.len() {
            Broadcast::join(&self.control.step, &mut self.cell[i].step);
            self.cell[i].clear.next = self.marker.terms[i].val().any();
            self.cell[i].omega_above.next = self.omega.above[i].val();
            self.cell[i].theta.next = self.theta.terms[i].val();
            self.cell[i].theta_above.next = self.theta.above[i].val();
            self.omega.row[i].next = self.cell[i].next_omega.val();
            self.theta.row[i].next = self.cell[i].next_theta.val();
        }
        self.control.next_discrepancy.next = self.omega.next_lowest.val();

        Locator::join(&self.control.locator, &mut self.io.solution.locator);
        self.io.solution.locator.terms.next = self.omega.stepped.val();
        self.io.solution.auxiliary.next = self.theta.stepped.val();
        self.io.solution.gamma.next = self.control.last_gamma.val();
    }
}
