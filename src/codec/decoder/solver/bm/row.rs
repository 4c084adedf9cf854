//! The cells, which take the third cycle of a step.

use super::planner::RowControl;
use crate::codec::decoder::solver::algorithm::SolverSpec;
use crate::codec::prelude::*;

/// One step for some terms of Omega and Theta, with one multiplier for each. Combinational.
#[derive(LogicBlock, Documented)]
pub struct BmRow {
    pub step: RowControl<In>,
    pub omega_above: Bus<In>,
    /// It may have a term more than the row.
    pub theta: Bus<In>,
    pub next_omega: Bus<Out>,
    pub next_theta: Bus<Out>,
    product: Vec<Sub<Scaler>>,
    theta_bits: Const<Lanes>,
    saturates: Const<bool>,
    has_erasures: Const<bool>,
}

impl BmRow {
    pub fn new(
        spec: &SolverSpec,
        step: &RowControl,
        theta: &Bus,
        cells: usize,
        saturates: bool,
    ) -> Sub<Self> {
        let widths = || theta.widths().take(cells);
        Sub::inlined(Self {
            step: step.wire(),
            omega_above: spec.symbols(cells).wire(),
            theta: theta.wire(),
            next_omega: spec.symbols(cells).wire(),
            next_theta: fields(widths()).wire(),
            product: widths().map(|bits| Scaler::packed(spec.field(), bits)).collect(),
            theta_bits: widths().map(|bits| (1u32 << bits) - 1).collect(),
            saturates: saturates.into(),
            has_erasures: spec.erasures.into(),
        })
    }
}

impl Logic for BmRow {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.product.len() {
            self.product[i].multiples.next = self.step.quotient.val();
            self.product[i].x[0].next = self.theta[i].val();
            self.next_omega[i].next = self.omega_above[i].val() ^ self.product[i].y[0].val();
        }
        if self.has_erasures.val() & self.step.choice.erasing.val() {
            self.next_theta.next = self.next_omega.val();
        } else if self.step.choice.swap.val() {
            self.next_theta.next = self.omega_above.val() & self.theta_bits.val();
        } else if self.saturates.val() & self.step.choice.saturated.val() {
            self.next_theta.next = self.theta.val() >> 1;
        } else {
            self.next_theta.next = self.theta.val();
        }
    }
}
