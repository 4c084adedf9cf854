//! Solvers that take turns.

use super::{build, Key, Schedule, SolverPorts};
use crate::hdl::prelude::*;
use crate::stages::Design;

/// Cycles to form the Horiguchi-Kötter numerator.
const SCALING: usize = 2;
/// The solvers whose results one LUT picks from. More lie too far apart to be gathered in their last cycle.
const NEAR_SOLVERS: usize = 2;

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
    /// A solver's outputs side by side: the locator, and the rest where the `_at` constants say.
    result: Bus<Local>,
    solver: Vec<Slot<SolverPorts>>,
    turn: Counter,
    starts: Regs,
    held_syndromes: Regs,
    held_erasures: Regs,
    /// Each solver's result, or zero.
    offered: Vec<Delay<Lanes>>,
    solved: Delay<Lanes>,
    late: Delay<Lanes>,
    finished: Delay<bool>,
    /// The Horiguchi-Kötter numerator is γ·Λ(0) in the term that the length picks.
    scale: Vec<Sub<Multiplier>>,
    held_scale: Reg,
    held_length: Reg,
    monomial: Regs,
    is_alone: Const<bool>,
    leaves_power: Const<bool>,
    companion_at: Const<Word>,
    length_at: Const<Word>,
    unsolved_at: Const<Word>,
    gamma_at: Const<Word>,
}

impl SolverBank {
    pub fn latency(design: &Design) -> usize {
        1 + Schedule::of(design).latency + Self::after_solvers(design).iter().sum::<usize>()
    }

    /// The cycles in `offered`, `solved` and `late`.
    fn after_solvers(design: &Design) -> [usize; 3] {
        let scales = Key::of(design).divisor_terms > 0;
        let is_spread = Schedule::of(design).solvers > NEAR_SOLVERS && !design.cut_through;
        // Where a word is a few beats long, one cycle of latency is worth a long path.
        let hurries = design.cut_through && design.is_wide() && !scales;
        [is_spread.into(), (!hurries).into(), SCALING * usize::from(scales)]
    }

    pub fn new(design: &Design) -> Self {
        let (key, solvers, ports) = (Key::of(design), Schedule::of(design).solvers, SolverPorts::new(design));
        let (scaling, [offering, solving, late]) = (key.divisor_terms.min(1), Self::after_solvers(design));
        let length_at = key.locator_terms + key.companion_terms();
        let scalars = [key.length.bits(), 1, ports.gamma.shape().bits()];
        let result = fields(design.symbols(length_at).widths().chain(scalars));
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
            result: result.wire(),
            solver: (0..solvers).map(|_| build(design).apart_if(design.is_wide())).collect(),
            turn: Counter::new(solvers),
            starts: lanes(solvers, 1).register(),
            held_syndromes: ports.syndromes.shape().register(),
            held_erasures: ports.erasures.shape().register(),
            offered: (0..solvers).map(|_| result.delay(offering)).collect(),
            solved: result.delay(solving),
            late: result.delay(late),
            finished: flag().delay(offering + solving + late),
            scale: Multiplier::many(design.field(), scaling),
            held_scale: ports.gamma.shape().register(),
            held_length: word(key.length.bits() * scaling).register(),
            monomial: design.symbols(key.numerator_terms * scaling).register(),
            is_alone: (solvers == 1).into(),
            leaves_power: key.leaves_power.into(),
            companion_at: key.locator_terms.into(),
            length_at: length_at.into(),
            unsolved_at: (length_at + 1).into(),
            gamma_at: (length_at + 2).into(),
        }
    }
}

impl Logic for SolverBank {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, turn, starts, held_syndromes, held_erasures, solved, late, finished);
        clock!(self, clock, held_scale, held_length, monomial);
        self.turn.clear.next = self.reset.val();
        self.turn.step.next = self.start.val();
        self.held_syndromes.d.next = self.syndromes.val();
        self.held_erasures.d.next = self.erasures.val();

        self.finished.reset.next = self.reset.val();
        self.finished.d.next = false;
        self.solved.d.next = 0.into();
        for i in 0..self.solver.len() {
            self.starts.d[i].next =
                (self.start.val() & (self.turn.value.val() == i) & !self.reset.val()).into();
            self.solver[i].clock.next = self.clock.val();
            self.solver[i].reset.next = self.reset.val();
            self.solver[i].start.next = self.starts.q[i].val().any();
            self.solver[i].syndromes.next = self.held_syndromes.q.val();
            self.solver[i].erasures.next = self.held_erasures.q.val();
            self.result.next =
                self.solver[i].locator.val() | (self.solver[i].companion.val() << self.companion_at.val());
            self.result[self.length_at.index()].next = self.solver[i].length.val();
            self.result[self.unsolved_at.index()].next = self.solver[i].unsolved.val().into();
            self.result[self.gamma_at.index()].next = self.solver[i].gamma.val();
            self.offered[i].clock.next = self.clock.val();
            self.offered[i].d.next = self.result.val() * (self.solver[i].done.val() | self.is_alone.val());
            self.solved.d.next = self.solved.d.val() | self.offered[i].q.val();
            self.finished.d.next = self.finished.d.val() | self.solver[i].done.val();
        }

        self.late.d.next = self.solved.q.val();
        self.done.next = self.finished.q.val();
        self.locator.next = self.late.q.val();
        self.numerator.next = self.late.q.val() >> self.companion_at.val();
        self.divisor.next = self.late.q.val() >> self.companion_at.val();
        self.length.next = self.late.q[self.length_at.index()].val();
        self.unsolved.next = self.late.q[self.unsolved_at.index()].val().any();
        for i in 0..self.scale.len() {
            self.scale[i].a.next = self.solved.q[self.gamma_at.index()].val();
            self.scale[i].b.next = self.solved.q[0].val();
            self.held_scale.d.next = self.scale[i].y.val();
            self.held_length.d.next = self.solved.q[self.length_at.index()].val();
            for term in 0..self.monomial.q.len() {
                self.monomial.d[term].next = self.held_scale.q.val()
                    * (self.leaves_power.val() | (self.held_length.q.val() == term + 1));
            }
            self.numerator.next = self.monomial.q.val();
        }
    }
}
