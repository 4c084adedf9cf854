//! The RiBM array: a row of cells, and the polynomials that pass it.

use super::cell::RibmCell;
use crate::codec::decoder::records::{Locator, Syndromes};
use crate::codec::decoder::solver::algorithm::{Schedule, SolverSpec};
use crate::codec::decoder::solver::control::{Broadcast, Control};
use crate::codec::decoder::solver::ring::{monomial, theta_terms, Drive, Polynomial};
use crate::hdl::prelude::*;

/// Makes one pass of its cells over Delta and Theta for each syndrome.
///
/// Valid `syndromes` start it, and load Δ, and Θ too unless that starts as zero. r passes later, `result` has all of
/// Δ as its terms, with no register. One word at a time.
#[derive(LogicBlock, Documented)]
pub struct RibmArray {
    pub syndromes: Syndromes<In>,
    pub result: Locator<Out>,
    control: Sub<Control>,
    cell: Vec<Sub<RibmCell>>,
    delta: Sub<Polynomial>,
    theta: Sub<Polynomial>,
    erasures: Regs,
    top_one: Const<Lanes>,
    loads_theta: Const<bool>,
    symbol_bits: Const<Number>,
}

impl RibmArray {
    pub fn schedule(spec: &SolverSpec) -> Schedule {
        Schedule::in_turns(spec, spec.code.parity() + spec.capacity() + 1, spec.code.parity(), 0)
    }

    pub fn new(spec: &SolverSpec, syndromes: &Syndromes, loads_theta: bool) -> Sub<Self> {
        let (r, Schedule { cells, fold, .. }) = (spec.code.parity(), Self::schedule(spec));
        let (control, terms) = (Control::new(spec, fold, false), spec.symbols(cells * fold));
        let binary = if fold == 1 && !spec.erasures { 1 + spec.capacity().min(1) } else { 0 };
        let theta = theta_terms(spec.code.m(), cells * fold, binary);
        let cell = |bits: usize| RibmCell::new(&control.step.shape(), bits, spec.erasures).into();
        let result = Locator { terms: terms.clone(), ..control.locator.shape() };
        Sub::inlined(Self {
            syndromes: syndromes.wire(),
            result: result.beside(syndromes).after(r * fold).wire(),
            cell: theta.widths().take(cells).map(cell).collect(),
            control,
            delta: Polynomial::new(&terms, cells),
            theta: Polynomial::new(&theta, cells),
            erasures: syndromes.erasures.register(),
            top_one: monomial(r + spec.capacity()),
            loads_theta: loads_theta.into(),
            symbol_bits: spec.code.m().into(),
        })
    }
}

impl Logic for RibmArray {
    #[hdl_gen]
    fn update(&mut self) {
        self.control.start.next = self.syndromes.valid.val();
        self.delta.initial.next = self.syndromes.values.val() | self.top_one.val();
        self.theta.initial.next = self.delta.initial.val() * self.loads_theta.val();

        Drive::join(&self.control.drive, &mut self.delta.drive);
        Drive::join(&self.control.drive, &mut self.theta.drive);
        for i in 0..self.cell.len() {
            Broadcast::join(&self.control.step, &mut self.cell[i].step);
            self.cell[i].delta_above.next = self.delta.above[i].val();
            self.cell[i].theta.next = self.theta.terms[i].val();
            self.delta.row[i].next = self.cell[i].next_delta.val();
            self.theta.row[i].next = self.cell[i].next_theta.val();
        }

        if self.syndromes.valid.val() {
            self.erasures.d.next = self.syndromes.erasures.val();
        } else if self.control.drive.pass_ends.val() {
            self.erasures.d.next = self.erasures.q.val() >> 1;
        }
        self.control.next_is_erasure.next = self.erasures.d[0].val().any();
        self.control.next_is_unsent.next = (self.erasures.d[0].val() >> self.symbol_bits.val()).any();
        self.control.next_discrepancy.next =
            self.erasures.d[0].val() | (self.delta.next_lowest.val() * !self.control.next_is_erasure.val());

        Locator::join(&self.control.locator, &mut self.result);
        self.result.terms.next = self.delta.stepped.val();
        // An erasure that is left over is one too many.
        self.result.failed.next = self.result.failed.val() | self.erasures.q[1].val().any();
    }
}
