//! What every core has around its path: the ports, the output register and the counters.

use super::path::PathPorts;
use super::ports::{AxiOutput, Ports};
use crate::codec::framing::counters::{Counters, Counts};
use crate::codec::framing::status::Status;
use crate::codec::prelude::*;

/// A Reed-Solomon core with an AXI4-Stream on each side.
///
/// Ports: [`Ports`]. Latency one cycle more than its path's, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Shell {
    domain: Domain,
    io: Ports,
    path: Slot<PathPorts>,
    outlet: StreamStage<AxiOutput>,
    counters: Sub<Counters>,
    /// A symbol's bits of `tkeep`.
    kept: Const<Number>,
}

impl_stage!(Shell, Ports);

impl Shell {
    pub fn new(io: Ports, path: Slot<PathPorts>, outlet: StreamStage<AxiOutput>, most: MostChanges) -> Self {
        let is_counted = io.counters.words.shape().bits() > 0;
        let status = if is_counted { path.output.status.shape() } else { Status::new(1, most) };
        let counters = Counters::new(&io.counters.shape(), &status, most);
        Self {
            domain: Domain::default(),
            outlet,
            path: path.inlined_if(true),
            counters: Sub::from(counters).only_if(is_counted),
            kept: ((1 << io.keep_bits()) - 1).into(),
            io,
        }
    }

    pub fn latency(&self) -> usize {
        self.path.latency() + self.outlet.latency()
    }
}

impl Logic for Shell {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.domain.advance.next = self.outlet.input.ready.val();
        self.path.output.ready.next = self.outlet.input.ready.val();

        AxiInput::join(&self.io.s_axis.payload, &mut self.path.s_axis.payload);
        self.path.s_axis.valid.next = self.io.s_axis.valid.val();
        self.path.generator.next = self.io.generator.val();
        self.path.parity.next = self.io.parity.val();
        self.path.bypass.next = self.io.bypass.val();
        self.io.s_axis.ready.next = self.path.s_axis.ready.val() & !self.io.rst.val();

        self.outlet.input.valid.next = self.path.output.valid.val();
        self.outlet.input.tdata.next = self.path.output.symbols.val();
        for lane in 0..self.path.output.keep.len() {
            self.outlet.input.tkeep[lane].next = self.kept.val() * self.path.output.keep[lane].val().any();
        }
        self.outlet.input.tuser.next = self.path.output.status.frame.val();
        self.outlet.input.tid.next = self.path.output.id.val();
        self.outlet.input.error.next = self.path.output.errors.val();
        self.outlet.input.word_status.next = self.path.output.status.words.val();
        self.outlet.input.changed_bits.next = self.path.output.status.bits.val();
        self.outlet.input.tlast.next = self.path.output.last.val();
        Stream::join(&mut self.outlet.output, &mut self.io.m_axis);
        self.io.m_axis.valid.next = self.outlet.output.valid.val() & !self.io.rst.val();

        self.io.leaving.valid.next = self.path.output.valid.val();
        self.io.leaving.last.next = self.path.output.last.val();
        self.io.leaving.status.next = self.path.output.status.frame.val();
        self.io.leaving.changed_bits.next = self.path.output.status.bits[0].val();

        self.counters.reading.snapshot.next = self.io.counters_snapshot.val().any();
        self.counters.reading.clear.next = self.io.counters_clear.val().any();
        self.counters.frame.next =
            self.path.output.valid.val() & self.path.output.last.val() & self.outlet.input.ready.val();
        Status::join(&self.path.output.status, &mut self.counters.status);
        Counts::join(&self.counters.counts, &mut self.io.counters);
    }
}
