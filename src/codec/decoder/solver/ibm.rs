//! The inversionless Berlekamp-Massey algorithm, as in Yadav, Jindal and Basappa, *Design and Implementation of
//! RS(450, 406) Decoder* (2021).
//!
//! ```text
//! Λ = B = 1     γ = 1
//! for j in 0 … r−1:
//!     δ = Σ S_(j−i)·Λ_i
//!     Λ ← γ·Λ + δ·x·B
//!     at a swap:   B ← Λ;  γ ← δ
//!     otherwise:   B ← x·B
//! ω_i = Σ S_(i−j)·Λ_j   for i < t
//! ```

use super::algorithm::{Algorithm, Schedule, SolverPorts, SolverSpec};
use super::bank::Bank;
use super::lengths::{LengthRule, Lengths};
use super::passes::Passes;
use super::ring::{monomial, Drive, Polynomial};
use crate::codec::decoder::records::{Formula, Syndromes};
use crate::hdl::prelude::*;

pub struct Ibm;

/// Two for each syndrome, and one for each term of the evaluator.
fn passes(spec: &SolverSpec) -> usize {
    2 * spec.code.parity() + spec.code.t()
}

impl Algorithm for Ibm {
    fn formula(&self, spec: &SolverSpec) -> Formula {
        Formula::Forney { exponent: spec.code.first_root() }
    }

    fn schedule(&self, spec: &SolverSpec) -> Schedule {
        Schedule::in_turns(spec, spec.code.t() + 1, passes(spec), 1)
    }

    fn build(&self, spec: &SolverSpec, syndromes: &Syndromes) -> Slot<SolverPorts> {
        Bank::slot(spec, syndromes, self.schedule(spec).arrays, IbmSolver::new)
    }
}

/// Solves the key equation by iBM: one pass sums the discrepancy, and the next updates the locator.
///
/// Both use the same multipliers, and at the end so does the evaluator. Ports: [`SolverPorts`]. Latency 2r + t
/// passes and a cycle, one word at a time.
#[derive(LogicBlock, Default, Documented)]
struct IbmSolver {
    io: SolverPorts,
    sum: Wire<Local>,
    /// What multiplies a term of one polynomial, and the product for a term of Λ.
    factor: Element<Local>,
    product: Wire<Local>,
    chosen: Bus<Local>,
    locator: Sub<Polynomial>,
    /// x·B.
    auxiliary: Sub<Polynomial>,
    /// S_j, S_(j−1) and so on, beside the terms of Λ that they multiply.
    window: Sub<Polynomial>,
    /// The syndromes in a circle, with the next to enter the window first.
    waiting: Regs,
    evaluator: Regs,
    /// The term that a shift by one place carries from one cycle of a pass into the next.
    carry: Delay<Wire>,
    discrepancy: Reg,
    gamma: Reg,
    passes: Passes,
    rule: LengthRule,
    lengths: Delay<Lengths>,
    syndrome: Counter,
    pass_begins: Delay<Flag>,
    updating: FlagReg,
    evaluating: FlagReg,
    finished: Delay<Strobe>,
    one: Const<Lanes>,
    top_term: Const<Number>,
}

impl_stage!(IbmSolver, SolverPorts);

impl IbmSolver {
    fn new(spec: &SolverSpec, syndromes: &Syndromes) -> Self {
        let (code, symbol, Schedule { cells, fold, .. }) =
            (&spec.code, number(spec.code.m()), Ibm.schedule(spec));
        let polynomial = || Polynomial::new(&spec.symbols(cells * fold), cells);
        Self {
            io: SolverPorts::new(spec, Ibm.formula(spec), syndromes, passes(spec) * fold + 1),
            sum: symbol.wire(),
            factor: element(code.field()).wire(),
            product: symbol.wire(),
            chosen: spec.symbols(cells).wire(),
            locator: polynomial(),
            auxiliary: polynomial(),
            window: polynomial(),
            waiting: spec.symbols(code.parity()).register(),
            evaluator: spec.symbols(code.t()).register(),
            carry: symbol.delay(1),
            discrepancy: symbol.register(),
            gamma: symbol.register(),
            passes: Passes::new(passes(spec), fold),
            rule: LengthRule::new(spec, false),
            lengths: Lengths::new(spec, false).delay(1),
            syndrome: Counter::new(code.parity()).without_reset(),
            one: monomial(0),
            top_term: code.t().saturating_sub(1).into(),
            ..Self::default()
        }
    }
}

impl Logic for IbmSolver {
    #[hdl_gen]
    fn update(&mut self) {
        self.passes.start.next = self.io.syndromes.valid.val();
        self.pass_begins.d.next = self.passes.drive.pass_ends.val() | self.passes.start.val();
        self.syndrome.clear.next = self.passes.start.val();
        self.syndrome.step.next = self.passes.drive.pass_ends.val() & !self.updating.q.val();
        self.rule.discrepant.next = self.discrepancy.q.val().any();
        Lengths::join(&self.lengths.q, &mut self.rule.before);
        Lengths::join(&self.rule.after, &mut self.lengths.d);
        self.lengths.clear.next = self.passes.start.val();
        self.lengths.enable.next = self.passes.drive.pass_ends.val() & self.updating.q.val();

        self.sum.next = self.discrepancy.q.val() * !self.pass_begins.q.val();
        for i in 0..self.chosen.len() {
            if self.updating.q.val() {
                self.factor.next = self.gamma.q.val().into();
            } else {
                self.factor.next = self.window.terms[i].val().into();
            }
            self.product.next = self.locator.terms[i].val() * self.factor.val();
            self.sum.next = self.sum.val() ^ self.product.val();
            self.factor.next = self.discrepancy.q.val().into();
            if self.updating.q.val() {
                self.locator.row[i].next =
                    self.product.val() ^ (self.factor.val() * self.auxiliary.terms[i].val());
            } else {
                self.locator.row[i].next = self.locator.terms[i].val();
            }
        }

        // Each pass moves one polynomial up a place. The window starts afresh for the evaluator.
        if !self.updating.q.val() {
            self.chosen.next = self.window.terms.val() * !self.syndrome.last.val();
            self.discrepancy.d.next = self.sum.val();
        } else if self.rule.choice.swap.val() {
            self.chosen.next = self.locator.terms.val();
        } else {
            self.chosen.next = self.auxiliary.terms.val();
        }
        self.carry.d.next = self.chosen[self.chosen.len() - 1].val();
        self.window.row.next = self.chosen.val() << 1;
        self.window.row[0].next = self.carry.q.val();
        if self.pass_begins.q.val() {
            self.window.row[0].next = self.waiting.q[0].val() * !self.updating.q.val();
        }
        self.auxiliary.row.next = self.window.row.val();
        Drive::join(&self.passes.drive, &mut self.locator.drive);
        Drive::join(&self.passes.drive, &mut self.auxiliary.drive);
        Drive::join(&self.passes.drive, &mut self.window.drive);
        self.auxiliary.drive.turn.next = self.updating.q.val();
        self.window.drive.turn.next = !self.updating.q.val();

        if self.lengths.enable.val() & self.rule.choice.swap.val() {
            self.gamma.d.next = self.discrepancy.q.val();
        }
        if self.passes.drive.pass_ends.val() {
            self.updating.d.next = !self.updating.q.val() & !self.evaluating.q.val();
        }
        if self.syndrome.step.val() {
            self.evaluating.d.next = self.evaluating.q.val() | self.syndrome.last.val();
            self.waiting.d.next = self.waiting.q.val() >> 1;
            self.waiting.d[self.waiting.q.len() - 1].next = self.waiting.q[0].val();
            self.evaluator.d.next = self.evaluator.q.val() >> 1;
            for top in self.top_term.index()..self.evaluator.q.len() {
                self.evaluator.d[top].next = self.sum.val();
            }
        }

        self.locator.initial.next = self.one.val();
        self.auxiliary.initial.next = self.one.val() << 1;
        self.window.initial[0].next = self.io.syndromes.values[0].val();
        if self.passes.start.val() {
            self.waiting.d.next = self.io.syndromes.values.val() >> 1;
            self.waiting.d[self.waiting.q.len() - 1].next = self.io.syndromes.values[0].val();
            self.gamma.d.next = 1.into();
            self.updating.d.next = false;
            self.evaluating.d.next = false;
        }

        self.finished.d.next = self.passes.ends.val();
        self.io.solution.locator.valid.next = self.finished.q.val();
        self.io.solution.locator.terms.next = self.locator.terms.val();
        self.io.solution.locator.length.next = self.lengths.q.locator.val();
        self.io.solution.locator.failed.next = false;
        self.io.solution.evaluator.next = self.evaluator.q.val();
    }
}
