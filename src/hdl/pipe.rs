//! Stages with one input and one output.

use super::prelude::*;

/// The ports of such a stage. Its latency is the cycles between their shapes.
#[derive(LogicBlock)]
pub struct Pipe<A: Layout, B: Layout = A> {
    pub input: A::Wires<In>,
    pub output: B::Wires<Out>,
}

impl<A: Layout, B: Layout> Pipe<A, B> {
    pub fn new(input: &A, output: &B) -> Self {
        Self { input: input.wire::<In>(), output: output.wire::<Out>() }
    }
}

impl<A: Layout, B: Layout> Logic for Pipe<A, B> {
    fn update(&mut self) {}
}

/// Stands in for a stage that has nothing to do. No latency.
#[derive(LogicBlock, Documented)]
pub struct Through {
    io: Pipe<Bus>,
}

impl_stage!(Through, Pipe<Bus>);

impl Through {
    pub fn slot(shape: &Bus) -> Slot<Pipe<Bus>> {
        Slot::new(Self { io: Pipe::new(shape, shape) }).inlined_if(true)
    }
}

impl Logic for Through {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.output.next = self.io.input.val();
    }
}
