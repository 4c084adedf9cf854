//! The output register of a stream.

use super::prelude::*;

/// Offers beats as AXI4-Stream asks, and keeps the receiver's `ready` away from the pipeline.
///
/// The input's `ready` is a register: it drops a cycle after a stall, and a spare register catches the beat that was
/// under way. The output is zero after reset. Ports: [`StreamPorts`]. Latency one cycle, a beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Skid<L: Layout> {
    io: StreamPorts<L>,
    vacant: Flag<Local>,
    waiting: Flag<Local>,
    offered: Register<L>,
    offering: Register<Strobe>,
    spare: Register<L>,
    spare_empty: Register<ResetTo<1>>,
}

impl_stage!(Skid<L>, StreamPorts<L>, L);

impl<L: Layout> Skid<L> {
    pub fn stage(beat: &L) -> StreamStage<L> {
        Slot::new(Self {
            io: StreamPorts::new(beat, beat, 1),
            offered: beat.cleared_by_reset().register(),
            spare: beat.register(),
            ..Self::default()
        })
    }
}

impl<L: Layout> Logic for Skid<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.input.ready.next = self.spare_empty.q.val();
        self.io.output.valid.next = self.offering.q.val();
        L::join(&self.offered.q, &mut self.io.output.payload);
        self.vacant.next = self.io.output.ready.val() | !self.offering.q.val();
        self.waiting.next = self.io.input.valid.val() | !self.spare_empty.q.val();

        if self.spare_empty.q.val() {
            L::join(&self.io.input.payload, &mut self.spare.d);
        }
        if self.vacant.val() & self.waiting.val() {
            L::join(&self.spare.d, &mut self.offered.d);
        }
        self.offering.d.next = self.waiting.val() | !self.vacant.val();
        self.spare_empty.d.next = self.vacant.val() | !self.waiting.val();
    }
}
