//! Forney's convolutional interleaver.

use super::records::Symbols;
use crate::hdl::prelude::*;

/// Deals symbols to branches in turn, each of which delays its own by a number of turns.
///
/// All branches lie end to end in one ring of RAM, which creeps on by a row in each turn. A branch writes to the row
/// that the branch before it has just read, so one pointer serves them all. `d` is taken when `valid` is set, and
/// `rewind` sends the next symbol to the first branch. Latency [`ConvolutionalInterleaver::LATENCY`] cycles to `q`,
/// beside the branch's delay. A symbol every cycle.
#[derive(LogicBlock, Documented)]
pub struct ConvolutionalInterleaver {
    pub valid: Flag<In>,
    pub rewind: Flag<In>,
    pub d: Bus<In>,
    pub q: Bus<Out>,
    branch: Counter,
    /// Symbols since the last whole step of delay went by, and the number of those steps.
    symbols: Counter,
    age: Reg,
    stride: Wire<Local>,
    steps: Wire<Local>,
    pointer: Reg,
    last_pointer: Delay<Wire>,
    writing: Delay<Flag>,
    written: Delay<Bus>,
    rows: Sub<Ram>,
    /// These three wait for the RAM. A branch with no delay passes it by.
    direct: Delay<Flag>,
    passed: Delay<Bus>,
    unwritten: Delay<Flag>,
    delayed: Delay<Bus>,
    strides: Const<Lanes>,
    delays: Const<Lanes>,
    branches: Const<Number>,
    starts_with_zeros: Const<bool>,
}

impl ConvolutionalInterleaver {
    pub const LATENCY: usize = 4;

    /// Branch j delays by j·`step` turns. After a reset, the branches hold zeros.
    pub fn interleaver(symbol: &Bus, branches: usize, step: usize) -> Self {
        Self::new(symbol, &Vec::from_iter(0..branches), step, true)
    }

    /// The same from the last branch to the first. After a reset, the branches hold anything.
    pub fn deinterleaver(symbol: &Bus, branches: usize, step: usize) -> Self {
        Self::new(symbol, &Vec::from_iter((0..branches).rev()), step, false)
    }

    fn new(symbol: &Bus, delays: &[usize], step: usize, starts_with_zeros: bool) -> Self {
        let (branches, stored) = (delays.len(), step * delays.iter().sum::<usize>());
        let rows = (stored + 2).next_power_of_two();
        // The branch with no delay takes the pointer from the ring's one end back to the other.
        let stride = |&steps: &usize| (if steps == 0 { stored + 1 } else { rows - steps * step }) as u32;
        let (pointer, steps, fetch) =
            (number(index_bits(rows)), number(index_bits(branches)), Self::LATENCY - 1);
        let delayed = symbol.after(fetch).delay(1);
        Self {
            valid: flag().wire(),
            rewind: flag().tied(false),
            d: symbol.wire(),
            q: delayed.q.shape().wire(),
            branch: Counter::new(branches),
            symbols: Counter::new(branches * step),
            age: steps.reset_to(0).register(),
            stride: pointer.wire(),
            steps: steps.wire(),
            pointer: pointer.reset_to(0).register(),
            last_pointer: pointer.delay(1),
            writing: strobe().delay(1),
            written: symbol.delay(1),
            rows: Ram::new(symbol, rows, 1).in_block_ram_if(true).into(),
            direct: flag().delay(fetch),
            passed: symbol.after(1).delay(fetch - 1),
            unwritten: flag().delay(fetch),
            delayed,
            strides: delays.iter().map(stride).collect(),
            delays: delays.iter().map(|&steps| steps as u32).collect(),
            branches: branches.into(),
            starts_with_zeros: starts_with_zeros.into(),
        }
    }
}

impl Logic for ConvolutionalInterleaver {
    #[hdl_gen]
    fn update(&mut self) {
        self.branch.step.next = self.valid.val();
        self.branch.clear.next = self.rewind.val();
        self.stride.next = self.strides[0].val();
        self.steps.next = self.delays[0].val();
        for i in 1..self.branches.index() {
            if self.branch.value.val() == i {
                self.stride.next = self.strides[i].val();
                self.steps.next = self.delays[i].val();
            }
        }
        if self.valid.val() {
            self.pointer.d.next = self.pointer.q.val() + self.stride.val();
        }
        self.last_pointer.d.next = self.pointer.q.val();
        self.writing.d.next = self.valid.val();
        self.written.d.next = self.d.val();
        self.rows.write[0].next = self.writing.q.val().into();
        self.rows.write_address.next = self.last_pointer.q.val();
        self.rows.d.next = self.written.q.val();
        self.rows.read_address.next = self.pointer.q.val();

        self.symbols.step.next = self.valid.val();
        if self.valid.val() & self.symbols.last.val() & (self.age.q.val() != self.branches.val() - 1) {
            self.age.d.next = self.age.q.val() + 1;
        }
        self.direct.d.next = !self.steps.val().any();
        self.passed.d.next = self.written.q.val();
        self.unwritten.d.next = self.age.q.val() < self.steps.val();
        self.delayed.clear.next = self.starts_with_zeros.val() & self.unwritten.q.val();
        self.delayed.d.next = self.rows.q.val();
        if self.direct.q.val() {
            self.delayed.d.next = self.passed.q.val();
        }
        self.q.next = self.delayed.q.val();
    }
}

/// A convolutional interleaver on a stream. All of it waits while its output does.
///
/// Ports: [`StreamPorts`]. Latency [`ConvolutionalInterleaver::LATENCY`], a symbol every cycle.
#[derive(LogicBlock, Documented)]
pub struct InterleaverStage {
    domain: Domain,
    io: StreamPorts<Symbols>,
    interleaver: Stalling<Sub<ConvolutionalInterleaver>>,
    late_valid: Stalling<Delay<Flag>>,
}

impl_stage!(InterleaverStage, StreamPorts<Symbols>);

impl InterleaverStage {
    pub fn stage(beat: &Symbols, branches: usize, step: usize) -> StreamStage<Symbols> {
        let latency = ConvolutionalInterleaver::LATENCY;
        Slot::new(Self {
            domain: Domain::default(),
            io: StreamPorts::new(beat, &Symbols::unframed(&beat.symbols), latency),
            interleaver: Stalling(
                ConvolutionalInterleaver::interleaver(&beat.symbols, branches, step).into(),
            ),
            late_valid: Stalling(strobe().delay(latency)),
        })
    }
}

impl Logic for InterleaverStage {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.reset.next = self.io.reset.val();
        self.domain.advance.next = self.io.output.ready.val();
        self.io.input.ready.next = self.io.output.ready.val();
        self.interleaver.valid.next = self.io.input.valid.val();
        self.interleaver.d.next = self.io.input.payload.symbols.val();
        self.late_valid.d.next = self.io.input.valid.val();
        self.io.output.valid.next = self.late_valid.q.val();
        self.io.output.payload.symbols.next = self.interleaver.q.val();
    }
}
