//! Solvers that take turns.

use super::{build, Key, Schedule, SolverPorts};
use crate::hdl::prelude::*;
use crate::stages::Design;

/// Cycles to form the Horiguchi-Kötter numerator.
const SCALING: usize = 2;

/// As many solvers as the design's spacing of words needs, behind one pair of registers.
///
/// `start` takes a word's `syndromes` and `erasures`. [`SolverBank::latency`] cycles later `done` marks its
/// solution, in the form of a [`Key`].
#[derive(LogicBlock)]
pub struct SolverBank {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub start: Flag<In>,
    pub syndromes: Bus<In>,
    pub erasures: Bus<In>,
    pub done: Flag<Out>,
    pub locator: Bus<Out>,
    pub numerator: Bus<Out>,
    pub divisor: Bus<Out>,
    pub length: Wire<Out>,
    pub unsolved: Flag<Out>,
    solver: Vec<Slot<SolverPorts>>,
    loading: Counter,
    unloading: Counter,
    starts: Regs,
    held_syndromes: Regs,
    held_erasures: Regs,
    solved: Delay<bool>,
    solved_locator: Regs,
    solved_companion: Regs,
    solved_gamma: Reg,
    solved_length: Reg,
    solved_unsolved: Delay<bool>,
    /// The Horiguchi-Kötter numerator is γ·Λ(0) in the term that the length picks.
    scale: Vec<Sub<Multiplier>>,
    held_scale: Reg,
    held_length: Reg,
    monomial: Regs,
    late_locator: Delay<Lanes>,
    late_companion: Delay<Lanes>,
    late_length: Delay<Word>,
    hurries: Const<bool>,
}

impl SolverBank {
    pub fn latency(design: &Design) -> usize {
        let registers = 2 - usize::from(Self::hurries(design));
        registers + Schedule::of(design).cycles + SCALING * Key::of(design).divisor_terms.min(1)
    }

    /// Whether the solution skips its register. Where a word is a few beats long, one cycle is worth that.
    fn hurries(design: &Design) -> bool {
        design.cut_through && design.is_wide() && Key::of(design).divisor_terms == 0
    }

    pub fn new(design: &Design) -> Self {
        let (key, solvers, ports) = (Key::of(design), Schedule::of(design).solvers, SolverPorts::new(design));
        let scaling = key.divisor_terms.min(1);
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            start: flag().wire(),
            syndromes: ports.syndromes.shape().wire(),
            erasures: ports.erasures.shape().wire(),
            done: flag().wire(),
            locator: ports.locator.shape().wire(),
            numerator: design.symbols(key.numerator_terms).wire(),
            divisor: design.symbols(key.divisor_terms).wire(),
            length: key.length.wire(),
            unsolved: flag().wire(),
            solver: (0..solvers).map(|_| build(design).apart_if(design.is_wide())).collect(),
            loading: Counter::new(solvers),
            unloading: Counter::new(solvers),
            starts: lanes(solvers, 1).register(),
            held_syndromes: ports.syndromes.shape().register(),
            held_erasures: ports.erasures.shape().register(),
            solved: flag().delay(1 + SCALING * scaling),
            solved_locator: ports.locator.shape().register(),
            solved_companion: ports.companion.shape().register(),
            solved_gamma: ports.gamma.shape().register(),
            solved_length: key.length.register(),
            solved_unsolved: flag().delay(1 + SCALING * scaling),
            scale: Multiplier::many(design.field(), scaling),
            held_scale: ports.gamma.shape().register(),
            held_length: word(key.length.bits() * scaling).register(),
            monomial: design.symbols(key.numerator_terms * scaling).register(),
            late_locator: ports.locator.shape().delay(SCALING * scaling),
            late_companion: ports.companion.shape().delay(SCALING * scaling),
            late_length: key.length.delay(SCALING * scaling),
            hurries: Self::hurries(design).into(),
        }
    }
}

impl Logic for SolverBank {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            loading,
            unloading,
            starts,
            held_syndromes,
            held_erasures,
            solved,
            solved_locator
        );
        clock!(self, clock, solved_companion, solved_gamma, solved_length, solved_unsolved);
        clock!(self, clock, held_scale, held_length, monomial, late_locator, late_companion, late_length);
        self.loading.clear.next = self.reset.val();
        self.loading.step.next = self.start.val();
        self.held_syndromes.d.next = self.syndromes.val();
        self.held_erasures.d.next = self.erasures.val();

        self.solved.d.next = false;
        for i in 0..self.solver.len() {
            self.starts.d[i].next =
                (self.start.val() & (self.loading.value.val() == i) & !self.reset.val()).into();
            self.solver[i].clock.next = self.clock.val();
            self.solver[i].reset.next = self.reset.val();
            self.solver[i].start.next = self.starts.q[i].val().any();
            self.solver[i].syndromes.next = self.held_syndromes.q.val();
            self.solver[i].erasures.next = self.held_erasures.q.val();
            self.solved.d.next = self.solved.d.val() | self.solver[i].done.val();
            if (i == 0) | (self.unloading.value.val() == i) {
                self.solved_locator.d.next = self.solver[i].locator.val();
                self.solved_companion.d.next = self.solver[i].companion.val();
                self.solved_gamma.d.next = self.solver[i].gamma.val();
                self.solved_length.d.next = self.solver[i].length.val();
                self.solved_unsolved.d.next = self.solver[i].unsolved.val();
            }
        }
        self.solved.reset.next = self.reset.val();
        self.unloading.clear.next = self.reset.val();
        self.unloading.step.next = self.solved.d.val();

        self.late_locator.d.next = self.solved_locator.q.val();
        self.late_companion.d.next = self.solved_companion.q.val();
        self.late_length.d.next = self.solved_length.q.val();
        self.numerator.next = self.late_companion.q.val();
        for i in 0..self.scale.len() {
            self.scale[i].a.next = self.solved_gamma.q.val();
            self.scale[i].b.next = self.solved_locator.q[0].val();
            self.held_scale.d.next = self.scale[i].y.val();
            self.held_length.d.next = self.solved_length.q.val();
            for term in 0..self.monomial.q.len() {
                self.monomial.d[term].next = self.held_scale.q.val() * (self.held_length.q.val() == term + 1);
            }
            self.numerator.next = self.monomial.q.val();
        }
        self.done.next = self.solved.q.val();
        self.locator.next = self.late_locator.q.val();
        self.divisor.next = self.late_companion.q.val();
        self.length.next = self.late_length.q.val();
        self.unsolved.next = self.solved_unsolved.q.val();
        if self.hurries.val() {
            self.done.next = self.solved.d.val();
            self.locator.next = self.solved_locator.d.val();
            self.numerator.next = self.solved_companion.d.val();
            self.length.next = self.solved_length.d.val();
            self.unsolved.next = self.solved_unsolved.d.val();
        }
    }
}
