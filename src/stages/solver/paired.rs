//! ePIBMA with two cycles in its loop, and two words in it at a time.
//!
//! A step is as in [`super::systolic`], cut in two. One cycle multiplies, and the next adds and picks. A
//! broadcast then has only one product or one choice behind it, and the array still does a step in every cycle.

use super::lengths::Lengths;
use super::SolverPorts;
use crate::code::Symbol;
use crate::hdl::prelude::*;
use crate::stages::Design;

/// The register of syndromes, that of results, and the cycle that a word may wait at either.
const OVERHEAD: usize = 3;

/// Ports: [`SolverPorts`]. Latency [`PairedSolver::latency`], a word every n−k cycles.
///
/// Words take the even and the odd cycles in turn. One that comes in the wrong cycle waits before it is
/// loaded, and the others wait as a result, so the latency is constant.
#[derive(LogicBlock)]
pub struct PairedSolver {
    io: SolverPorts,
    clock: LocalClock,
    admitting: Flag<Local>,
    loading: Flag<Local>,
    upper_stepped: Bus<Local>,
    lower_stepped: Bus<Local>,
    syndromes: Regs,
    waiting: FlagReg,
    /// Which of the two words is being multiplied, and which the next start replaces.
    phase: FlagReg,
    turn: FlagReg,
    /// Lane i is set i cycles after a load. It times the terms of `lower` to clear, and the end.
    age: Regs,
    done: Delay<bool>,
    lengths: Vec<Lengths>,

    // The word that is being multiplied.
    upper_above: Regs,
    lower: Regs,
    delta: Regs,
    gamma: Regs,
    delta_nibbles: Regs,
    times_gamma: Sub<Scaler>,
    times_delta: Sub<Scaler>,

    // The word that is being added.
    by_gamma: Regs,
    by_delta: Regs,
    old_upper_above: Regs,
    old_lower: Regs,
    next_gamma: Reg,
    swap: FlagReg,
    saturated: FlagReg,
    delta_multiples: Sub<Matrix>,
    gamma_multiples: Sub<Matrix>,

    locator: Regs,
    companion: Regs,
    last_gamma: Reg,
    length: Reg,
    unsolved: FlagReg,
    top_one: Const<Lanes>,
    parity: Const<Word>,
    plain_multiple: Const<Word>,
}

impl_stage!(PairedSolver, SolverPorts);

impl PairedSolver {
    pub fn latency(design: &Design) -> usize {
        2 * design.code.parity() + OVERHEAD
    }

    pub fn new(design: &Design) -> Self {
        let (field, r, m) = (design.field(), design.code.parity(), design.code.m());
        let (io, offset) = (SolverPorts::new(design), Scaler::lightest_offset(field));
        let scale: Symbol = field.alpha_pow(-(offset as i64));
        let (cells, above) = (design.symbols(r + 1), design.symbols(r));
        Self {
            clock: local_clock(),
            admitting: flag().wire(),
            loading: flag().wire(),
            upper_stepped: cells.wire(),
            lower_stepped: cells.wire(),
            syndromes: above.register(),
            waiting: flag().register(),
            phase: flag().register(),
            turn: flag().register(),
            age: lanes(2 * r + 1, 1).register(),
            done: flag().delay(Self::latency(design)),
            lengths: vec![Lengths::new(design), Lengths::new(design)],
            upper_above: above.register(),
            lower: cells.register(),
            delta: design.symbols(m).register(),
            gamma: design.symbols(m).register(),
            delta_nibbles: lanes(m.div_ceil(4), 1).register(),
            times_gamma: Scaler::new(field, r).into(),
            times_delta: Scaler::new(field, r + 1).into(),
            by_gamma: above.register(),
            by_delta: cells.register(),
            old_upper_above: above.register(),
            old_lower: cells.register(),
            next_gamma: word(m).register(),
            swap: flag().register(),
            saturated: flag().register(),
            delta_multiples: Scaler::multiples_of(field, scale).into(),
            gamma_multiples: Scaler::multiples_of(field, scale).into(),
            locator: io.locator.shape().register(),
            companion: io.companion.shape().register(),
            last_gamma: word(m).register(),
            length: io.length.shape().register(),
            unsolved: flag().register(),
            top_one: (0..=r).map(|term| term == r).collect(),
            parity: r.into(),
            plain_multiple: offset.into(),
            io,
        }
    }
}

impl Logic for PairedSolver {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clock.val();
        clock!(self, clock, waiting, phase, turn, age, done, upper_above, lower, delta, gamma, delta_nibbles);
        clock!(self, clock, by_gamma, by_delta, old_upper_above, old_lower, next_gamma, swap, saturated);
        dff_setup!(self, clock, syndromes, locator, companion, last_gamma, length, unsolved);
        if self.io.start.val() {
            self.syndromes.d.next = self.io.syndromes.val();
        }
        self.admitting.next =
            (self.io.start.val() | self.waiting.q.val()) & (self.phase.q.val() == self.turn.q.val());
        self.waiting.d.next = self.io.start.val() & !self.admitting.val() & !self.io.reset.val();
        self.phase.d.next = !self.phase.q.val() & !self.io.reset.val();
        self.turn.d.next = (self.turn.q.val() ^ self.admitting.val()) & !self.io.reset.val();
        self.age.d.next = self.age.q.val() << 1;
        self.age.d[0].next = self.admitting.val().into();
        if self.io.reset.val() {
            self.age.d.next = 0.into();
        }
        self.loading.next = self.age.q[0].val().any();
        self.done.reset.next = self.io.reset.val();
        self.done.d.next = self.io.start.val();

        self.times_gamma.multiples.next = self.gamma.q.val();
        self.times_gamma.x.next = self.upper_above.q.val();
        self.by_gamma.d.next = self.times_gamma.y.val();
        self.times_delta.multiples.next = self.delta.q.val();
        self.times_delta.x.next = self.lower.q.val();
        self.by_delta.d.next = self.times_delta.y.val();
        self.old_upper_above.d.next = self.upper_above.q.val();
        self.old_lower.d.next = self.lower.q.val();
        self.swap.d.next = false;
        self.saturated.d.next = false;
        for i in 0..self.lengths.len() {
            self.lengths[i].clock.next = self.clock.val();
            self.lengths[i].step.next = self.phase.q.val() == (i == 1);
            self.lengths[i].start.next = self.loading.val() & !self.lengths[i].step.val();
            self.lengths[i].discrepant.next = self.delta_nibbles.q.val().any();
            if self.lengths[i].step.val() {
                self.swap.d.next = self.lengths[i].swap.val();
                self.saturated.d.next = self.lengths[i].saturated.val();
            } else if self.age.q[2 * self.parity.index()].val().any() {
                self.length.d.next = self.lengths[i].length.val();
                self.unsolved.d.next = self.lengths[i].unsolved.val();
            }
        }
        if self.swap.d.val() {
            self.next_gamma.d.next = self.delta.q[self.plain_multiple.index()].val();
        } else {
            self.next_gamma.d.next = self.gamma.q[self.plain_multiple.index()].val();
        }

        self.upper_stepped.next = self.by_gamma.q.val() ^ self.by_delta.q.val();
        if self.swap.q.val() {
            self.lower_stepped.next = self.old_upper_above.q.val();
        } else if self.saturated.q.val() {
            self.lower_stepped.next = self.old_lower.q.val() >> 1;
        } else {
            self.lower_stepped.next = self.old_lower.q.val();
        }
        if self.age.q[2 * self.parity.index()].val().any() {
            self.locator.d.next = self.upper_stepped.val();
            self.companion.d.next = self.lower_stepped.val();
            self.last_gamma.d.next = self.next_gamma.q.val();
        }
        if self.loading.val() {
            self.upper_above.d.next = (self.syndromes.q.val() | self.top_one.val()) >> 1;
            self.delta_multiples.x[0].next = self.syndromes.q[0].val();
            self.gamma_multiples.x[0].next = 1.into();
            self.lower.d.next = self.syndromes.q.val() | self.top_one.val();
            self.lower.d[self.parity.index() - 1].next = 0.into();
        } else {
            self.upper_above.d.next = self.upper_stepped.val() >> 1;
            self.delta_multiples.x[0].next = self.upper_stepped[0].val();
            self.gamma_multiples.x[0].next = self.next_gamma.q.val();
            self.lower.d.next = self.lower_stepped.val();
            for step in 1..self.parity.index() {
                self.lower.d[self.parity.index() - 1 - step].next =
                    self.lower_stepped[self.parity.index() - 1 - step].val()
                        * !self.age.q[2 * step].val().any();
            }
        }
        self.delta.d.next = self.delta_multiples.y.val();
        self.gamma.d.next = self.gamma_multiples.y.val();
        for i in 0..self.delta_nibbles.q.len() {
            self.delta_nibbles.d[i].next = ((self.delta_multiples.x[0].val() >> (i << 2)) & 0xf).any().into();
        }

        self.io.done.next = self.done.q.val();
        self.io.locator.next = self.locator.q.val();
        self.io.companion.next = self.companion.q.val();
        self.io.gamma.next = self.last_gamma.q.val();
        self.io.length.next = self.length.q.val();
        self.io.unsolved.next = self.unsolved.q.val();
    }
}
