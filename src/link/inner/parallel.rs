//! A trellis with all its butterflies.

use super::butterfly::{straight_bits, BranchCosts, Butterflies};
use super::code::{InnerCode, BUTTERFLIES, MEMORY, STATES};
use super::records::{metric, Pair, TrellisPorts};
use super::survivor::{Survivor, Tick};
use crate::hdl::prelude::*;

/// A Viterbi trellis that makes a step every cycle.
///
/// A trace takes two blocks' time for one block of bits, so two take turns. Ports: [`TrellisPorts`]. A bit leaves
/// [`ParallelTrellis::LATENCY`] cycles after the branch that is four blocks behind its own.
#[derive(LogicBlock, Default, Documented)]
pub struct ParallelTrellis {
    io: TrellisPorts,
    branch_costs: BranchCosts,
    costs: Delay<Bus>,
    stepping: Delay<Strobe>,
    butterflies: Sub<Butterflies>,
    metrics: Delay<Bus>,
    decisions: Delay<Bus>,
    stepped: Delay<Strobe>,
    late_branch: Delay<Pair>,
    row: Counter,
    filled: Register<Strobe>,
    tracers: Vec<Sub<Tracer>>,
    late_filled: Delay<Flag>,
    decoded_valid: Delay<Strobe>,
    decoded_bit: Delay<Strobe>,
    /// Those of [`straight_bits`], and the four that there are.
    straight: Const<Lanes>,
    all_bits: Const<Lanes>,
    half: Const<Number>,
}

impl_stage!(ParallelTrellis, TrellisPorts);

impl ParallelTrellis {
    pub const LATENCY: usize = 3 + Tracer::FETCH;

    pub fn new(code: &InnerCode) -> Self {
        let branch_costs = BranchCosts::new(code, 4);
        Self {
            io: TrellisPorts::new(code),
            costs: branch_costs.costs.shape().delay(1),
            branch_costs,
            butterflies: Butterflies::new(code, BUTTERFLIES).into(),
            metrics: lanes(STATES, metric(code).bits()).reset_to(0).delay(1),
            decisions: lanes(STATES, 1).delay(1),
            late_branch: Pair::new(code).delay(2),
            row: Counter::new(4 * code.traceback()),
            tracers: [0, 1].map(|turn| Tracer::new(code, turn).into()).into(),
            late_filled: strobe().delay(Tracer::FETCH),
            straight: (0..BUTTERFLIES).map(|j| straight_bits(code, j)).collect(),
            all_bits: (0..4u32).collect(),
            half: BUTTERFLIES.into(),
            ..Self::default()
        }
    }
}

impl Logic for ParallelTrellis {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.branches.ready.next = true;
        self.branch_costs.values.next = self.io.branches.values.val();
        self.branch_costs.sent.next = self.all_bits.val();
        self.costs.d.next = self.branch_costs.costs.val();
        self.stepping.d.next = self.io.branches.valid.val();

        self.butterflies.low.next = self.metrics.q.val();
        self.butterflies.high.next = self.metrics.q.val() >> self.half.val();
        for j in 0..self.half.index() {
            for bits in 0..4 {
                if self.straight[j].val() == bits {
                    self.butterflies.same[j].next = self.costs.q[bits].val();
                    self.butterflies.other[j].next = self.costs.q[3 - bits].val();
                }
            }
        }
        self.metrics.enable.next = self.stepping.q.val();
        self.metrics.d.next = self.butterflies.metrics.val();
        self.decisions.d.next = self.butterflies.decisions.val();
        self.stepped.d.next = self.stepping.q.val();

        Pair::join(&self.io.branches.payload, &mut self.late_branch.d);
        Pair::join(&self.late_branch.q, &mut self.io.progress.branch);
        self.io.progress.valid.next = self.stepped.q.val();
        self.io.progress.metric.next = self.metrics.q[0].val();

        self.row.step.next = self.stepped.q.val();
        self.filled.d.next = self.filled.q.val() | (self.stepped.q.val() & self.row.last.val());
        for turn in 0..self.tracers.len() {
            self.tracers[turn].write.next = self.stepped.q.val();
            self.tracers[turn].row.next = self.row.value.val();
            self.tracers[turn].decisions.next = self.decisions.q.val();
        }
        self.late_filled.d.next = self.stepped.q.val() & self.filled.q.val();
        self.decoded_valid.d.next = self.late_filled.q.val();
        self.decoded_bit.enable.next = self.late_filled.q.val();
        self.decoded_bit.d.next = self.tracers[0].bit.val() | self.tracers[1].bit.val();
        self.io.decoded.valid.next = self.decoded_valid.q.val();
        self.io.decoded.bits[0].next = self.decoded_bit.q.val().into();
    }
}

/// A copy of the decisions of the last four blocks, and a trace that takes a step back for each `write`.
///
/// `bit` is zero in the blocks in which it is the other tracer's turn. Latency [`Tracer::FETCH`], a step every cycle.
#[derive(LogicBlock, Documented)]
struct Tracer {
    pub write: Flag<In>,
    pub row: Wire<In>,
    pub decisions: Bus<In>,
    pub bit: Flag<Out>,
    rows: Sub<Ram>,
    /// Steps since this trace started.
    age: Wire<Local>,
    tick: Delay<Tick>,
    picked: Bus<Local>,
    survivor: Sub<Survivor>,
    start: Const<Number>,
    /// A trace runs back from the row that was written as it started. XORing the present row with this gives its own.
    mirror: Const<Number>,
    block: Const<Number>,
    last_age: Const<Number>,
    state_bits: Const<Lanes>,
}

impl Tracer {
    const FETCH: usize = 3;

    fn new(code: &InnerCode, turn: usize) -> Self {
        let (block, decisions) = (code.traceback(), lanes(STATES, 1));
        Self {
            write: flag().wire(),
            row: number(index_bits(4 * block)).wire(),
            decisions: decisions.wire(),
            bit: flag().wire(),
            rows: Ram::new(&decisions, 4 * block, Self::FETCH - 1).in_block_ram_if(true).into(),
            age: number(index_bits(2 * block)).wire(),
            tick: Tick::new().delay(Self::FETCH),
            picked: decisions.wire(),
            survivor: Sub::inlined(Survivor::new(code)),
            start: (turn * block).into(),
            mirror: ((4 * block - 1) ^ (2 * turn * block)).into(),
            block: block.into(),
            last_age: (2 * block - 1).into(),
            state_bits: (0..MEMORY).rev().map(|bit| 1u32 << bit).collect(),
        }
    }
}

impl Logic for Tracer {
    #[hdl_gen]
    fn update(&mut self) {
        self.rows.write[0].next = self.write.val().into();
        self.rows.write_address.next = self.row.val();
        self.rows.d.next = self.decisions.val();
        self.rows.read_address.next = self.row.val() ^ self.mirror.val();
        self.age.next = self.row.val() ^ self.start.val();
        self.tick.d.valid.next = self.write.val();
        self.tick.d.reading.next = (self.age.val() & self.block.val()).any();
        self.tick.d.last.next = self.age.val() == self.last_age.val();

        Tick::join(&self.tick.q, &mut self.survivor.tick);
        self.picked.next = self.rows.q.val();
        for level in 0..6 {
            if (self.survivor.state.val() & self.state_bits[level].val()).any() {
                self.picked.next = self.picked.val() >> self.state_bits[level].val();
            }
        }
        self.survivor.decision.next = self.picked[0].val().any();
        self.bit.next = self.survivor.bit.val() & !self.tick.q.reading.val();
    }
}
