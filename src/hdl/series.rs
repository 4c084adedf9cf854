//! Stages on a stream, and how they are chained.

use super::prelude::*;

/// The ports of a stage with a stream on each side. `reset` serves one that has a [`Domain`] of its own.
#[derive(LogicBlock, Default)]
pub struct StreamPorts<A: Layout, B: Layout = A> {
    pub reset: Flag<In>,
    pub input: Stream<A, In>,
    pub output: Stream<B, Out>,
    _latency: usize,
}

pub type StreamStage<A, B = A> = Slot<StreamPorts<A, B>>;

impl<A: Layout, B: Layout> Logic for StreamPorts<A, B> {
    fn update(&mut self) {}
}

impl<A: Layout, B: Layout> StreamPorts<A, B> {
    pub fn new(input: &A, output: &B, latency: usize) -> Self {
        Self { reset: flag().tied(false), input: input.stream(), output: output.stream(), _latency: latency }
    }

    /// Cycles from a frame's first beat in to its first beat out, when nothing stalls.
    pub fn latency(&self) -> usize {
        self._latency
    }
}

/// One stage behind another.
///
/// Ports: [`StreamPorts`]. Latency the sum of theirs, and the rate of the slower.
#[derive(LogicBlock, Documented)]
struct Series<L: Layout> {
    io: StreamPorts<L>,
    earlier: StreamStage<L>,
    stage: StreamStage<L>,
}

impl_stage!(Series<L>, StreamPorts<L>, L);

impl<L: Layout> StreamStage<L> {
    /// A stage that is only wires.
    pub fn through(payload: &L) -> Self {
        Self::new(Passage { io: StreamPorts::new(payload, payload, 0) }).inlined_if(true)
    }

    /// This stage, and behind it the one that `build` makes for its output.
    pub fn then(self, build: impl FnOnce(&L) -> Self) -> Self {
        let stage = build(&self.output.shape());
        let io =
            StreamPorts::new(&self.input.shape(), &stage.output.shape(), self.latency() + stage.latency());
        Self::new(Series { io, earlier: self, stage }).inlined_if(true)
    }
}

impl<L: Layout> Logic for Series<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.earlier.reset.next = self.io.reset.val();
        self.stage.reset.next = self.io.reset.val();
        Stream::join(&mut self.io.input, &mut self.earlier.input);
        Stream::join(&mut self.earlier.output, &mut self.stage.input);
        Stream::join(&mut self.stage.output, &mut self.io.output);
    }
}

/// Stands in for a stage that is left out.
#[derive(LogicBlock, Documented)]
struct Passage<L: Layout> {
    io: StreamPorts<L>,
}

impl_stage!(Passage<L>, StreamPorts<L>, L);

impl<L: Layout> Logic for Passage<L> {
    #[hdl_gen]
    fn update(&mut self) {
        Stream::join(&mut self.io.input, &mut self.io.output);
    }
}
