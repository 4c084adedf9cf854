//! A trellis with one butterfly, and its metrics in RAM.

use super::butterfly::{straight_bits, BranchCosts, Butterflies};
use super::code::{InnerCode, BUTTERFLIES, MEMORY};
use super::records::{cost, metric, Pair, TrellisPorts};
use super::survivor::Survivor;
use crate::hdl::prelude::*;

/// Bits in the number of a butterfly.
const INDEX_BITS: usize = MEMORY - 1;
/// Cycles from the first read of a step to its first write.
const LAG: usize = 3;

/// A Viterbi trellis that makes a step in [`SerialTrellis::CYCLES`] cycles.
///
/// A row of its RAM holds the two states that a butterfly writes. Rows i and i + 16 then hold what butterflies 2i and
/// 2i + 1 read, so it reads those rows in turn. Ports: [`TrellisPorts`]. A bit leaves at most three blocks of steps after
/// its branch.
#[derive(LogicBlock, Default, Documented)]
pub struct SerialTrellis {
    io: TrellisPorts,
    busy: Register<Strobe>,
    branch: Register<Pair>,
    cycle: Counter,
    /// Which half of the RAM is read, and whether that has been written yet.
    bank: Register<Strobe>,
    started: Register<Strobe>,
    metrics: Sub<Ram>,
    last_row: Delay<Bus>,
    odd_state_before: Delay<Wire>,
    /// The butterfly whose operands are picked in this cycle. It is worked out and written in the next.
    index: Wire<Local>,
    straight: Wire<Local>,
    branch_costs: BranchCosts,
    costs: Delay<Bus>,
    low: Delay<Bus>,
    high: Delay<Bus>,
    butterfly: Sub<Butterflies>,
    written_index: Delay<Wire>,
    writing: Delay<Strobe>,
    tracer: Sub<SerialTracer>,
    /// What each bit of a butterfly's number adds to its [`straight_bits`], and those of butterfly 0.
    taps: Const<Lanes>,
    first_bits: Const<Number>,
    index_bits: Const<Number>,
    other_bank: Const<Number>,
    lag: Const<Number>,
}

impl_stage!(SerialTrellis, TrellisPorts);

impl SerialTrellis {
    /// With the one in which it takes the branch.
    pub const CYCLES: usize = BUTTERFLIES + LAG + 1;

    pub fn new(code: &InnerCode) -> Self {
        let (row, state) = (lanes(2, metric(code).bits()), lanes(1, metric(code).bits()));
        Self {
            io: TrellisPorts::new(code),
            branch: Pair::new(code).register(),
            cycle: Counter::new(BUTTERFLIES + LAG),
            metrics: Ram::new(&row, 2 * BUTTERFLIES, 0).into(),
            last_row: row.delay(1),
            odd_state_before: metric(code).delay(1),
            index: number(INDEX_BITS + 1).wire(),
            straight: number(2).wire(),
            branch_costs: BranchCosts::new(code, 2),
            costs: lanes(2, cost(code).bits()).delay(1),
            low: state.delay(1),
            high: state.delay(1),
            butterfly: Butterflies::new(code, 1).into(),
            written_index: number(INDEX_BITS).delay(1),
            tracer: SerialTracer::new(code).into(),
            taps: (0..INDEX_BITS).map(|bit| straight_bits(code, 1 << bit) ^ straight_bits(code, 0)).collect(),
            first_bits: (straight_bits(code, 0) as usize).into(),
            index_bits: INDEX_BITS.into(),
            other_bank: BUTTERFLIES.into(),
            lag: LAG.into(),
            ..Self::default()
        }
    }
}

impl Logic for SerialTrellis {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.branches.ready.next = !self.busy.q.val();
        self.cycle.step.next = self.busy.q.val();
        if !self.busy.q.val() {
            Pair::join(&self.io.branches.payload, &mut self.branch.d);
            self.busy.d.next = self.io.branches.valid.val();
        } else if self.cycle.last.val() {
            self.busy.d.next = false;
            self.bank.d.next = !self.bank.q.val();
            self.started.d.next = true;
        }

        self.metrics.read_address.next = ((self.cycle.value.val() >> 1) & 15)
            | ((self.cycle.value.val() & 1) << 4)
            | (self.other_bank.val() * self.bank.q.val());
        self.last_row.d.next = self.metrics.q.val();
        self.odd_state_before.d.next = self.last_row.q[1].val();
        self.index.next = self.cycle.value.val() + 1 - self.lag.val();
        if self.index.val().get_bit(0) {
            self.low.d[0].next = self.odd_state_before.q.val();
            self.high.d[0].next = self.last_row.q[1].val();
        } else {
            self.low.d[0].next = self.last_row.q[0].val();
            self.high.d[0].next = self.metrics.q[0].val();
        }
        self.low.clear.next = !self.started.q.val();
        self.high.clear.next = !self.started.q.val();
        self.branch_costs.values.next = self.branch.q.values.val();
        self.straight.next = self.first_bits.val();
        for bit in 0..self.index_bits.index() {
            self.straight.next = self.straight.val() ^ (self.taps[bit].val() * self.index.val().get_bit(bit));
        }
        self.branch_costs.sent[0].next = self.straight.val();
        self.branch_costs.sent[1].next = self.straight.val() ^ 3;
        self.costs.d.next = self.branch_costs.costs.val();
        self.written_index.d.next = self.index.val();
        self.writing.d.next = !(self.index.val() >> self.index_bits.val()).any();

        self.butterfly.low.next = self.low.q.val();
        self.butterfly.high.next = self.high.q.val();
        self.butterfly.same[0].next = self.costs.q[0].val();
        self.butterfly.other[0].next = self.costs.q[1].val();
        self.metrics.write[0].next = self.writing.q.val().into();
        self.metrics.write_address.next =
            self.written_index.q.val() | (self.other_bank.val() * !self.bank.q.val());
        self.metrics.d.next = self.butterfly.metrics.val();
        self.io.progress.valid.next = self.cycle.value.val() == self.lag.val();
        self.io.progress.metric.next = self.butterfly.metrics[0].val();
        Pair::join(&self.branch.q, &mut self.io.progress.branch);

        self.tracer.write.next = self.writing.q.val();
        self.tracer.index.next = self.written_index.q.val();
        self.tracer.decisions.next = self.butterfly.decisions.val();
        self.io.decoded.valid.next = self.tracer.valid.val();
        self.io.decoded.bits[0].next = self.tracer.bit.val().into();
    }
}

/// The decisions of the last three blocks, and a trace that takes two steps back while one is written.
///
/// Each `write` has the two `decisions` of butterfly `index`. The bits of a block leave in the first half of a later one.
#[derive(LogicBlock, Default, Documented)]
struct SerialTracer {
    pub write: Flag<In>,
    pub index: Wire<In>,
    pub decisions: Bus<In>,
    pub valid: Flag<Out>,
    pub bit: Flag<Out>,
    rows: Sub<Ram>,
    /// Ticks since the trace started, which is when the block that is being written did.
    age: Counter,
    block: Counter,
    traced_block: Wire<Local>,
    row: Wire<Local>,
    filled: Register<Strobe>,
    survivor: Sub<Survivor>,
    decoded_valid: Delay<Strobe>,
    decoded_bit: Delay<Strobe>,
    index_bits: Const<Number>,
    row_bits: Const<Number>,
    last_row: Const<Number>,
}

impl SerialTracer {
    fn new(code: &InnerCode) -> Self {
        let steps = code.traceback();
        Self {
            index: number(INDEX_BITS).wire(),
            decisions: lanes(2, 1).wire(),
            rows: Ram::new(&lanes(2, 1), 3 * steps * BUTTERFLIES, 0).into(),
            age: Counter::new(2 * steps),
            block: Counter::new(3),
            traced_block: number(2).wire(),
            row: number(index_bits(steps)).wire(),
            survivor: Sub::inlined(Survivor::new(code)),
            index_bits: INDEX_BITS.into(),
            row_bits: index_bits(steps).into(),
            last_row: (steps - 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for SerialTracer {
    #[hdl_gen]
    fn update(&mut self) {
        self.age.step.next = self.write.val() & ((self.index.val() & 15) == 15);
        self.block.step.next = self.age.step.val() & self.age.last.val();
        self.filled.d.next = self.filled.q.val() | (self.block.step.val() & self.block.last.val());
        self.rows.write[0].next = self.write.val().into();
        self.rows.write_address.next = (((self.block.value.val() << self.row_bits.val())
            | (self.age.value.val() >> 1))
            << self.index_bits.val())
            | self.index.val();
        self.rows.d.next = self.decisions.val();

        self.survivor.tick.valid.next = self.age.step.val();
        self.survivor.tick.reading.next = (self.age.value.val() >> self.row_bits.val()).any();
        self.survivor.tick.last.next = self.age.last.val();
        // One block back, and then two. Among three, those are the next but one and the next.
        self.traced_block.next = (self.block.value.val() + 1) * !self.block.last.val();
        if !self.survivor.tick.reading.val() {
            self.traced_block.next = self.traced_block.val() ^ self.block.value.val() ^ 3;
        }
        self.row.next = self.age.value.val() ^ self.last_row.val();
        self.rows.read_address.next = (((self.traced_block.val() << self.row_bits.val()) | self.row.val())
            << self.index_bits.val())
            | (self.survivor.state.val() >> 1);
        self.survivor.decision.next = self.rows.q[0].val().any();
        if self.survivor.state.val().get_bit(0) {
            self.survivor.decision.next = self.rows.q[1].val().any();
        }

        self.decoded_valid.d.next =
            self.age.step.val() & self.filled.q.val() & !self.survivor.tick.reading.val();
        self.decoded_bit.enable.next = self.decoded_valid.d.val();
        self.decoded_bit.d.next = self.survivor.bit.val();
        self.valid.next = self.decoded_valid.q.val();
        self.bit.next = self.decoded_bit.q.val();
    }
}
