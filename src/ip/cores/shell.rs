//! What every core has around its path: the ports, the output register and the counters.

use super::path::PathPorts;
use super::ports::{AxiOutput, Ports};
use crate::codec::beats::{AxiInput, MostChanges};
use crate::codec::framing::counters::{Counters, Counts};
use crate::codec::framing::status::Status;
use crate::hdl::prelude::*;

/// A Reed-Solomon core with an AXI4-Stream on each side.
///
/// Ports: [`Ports`]. Latency one cycle more than its path's, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Shell {
    domain: Domain,
    io: Ports,
    path: Slot<PathPorts>,
    outlet: Sub<Skid<AxiOutput>>,
    counters: Sub<Counters>,
    /// A symbol's bits of `tkeep`.
    kept: Const<Number>,
    /// Whether the output is never held up. Synthesis then leaves one register of the outlet.
    free_running: Const<bool>,
}

impl_stage!(Shell, Ports);

impl Shell {
    pub fn new(io: Ports, path: Slot<PathPorts>, most: MostChanges) -> Self {
        let is_counted = io.counters.words.shape().bits() > 0;
        let status = if is_counted { path.status.shape() } else { Status::new(1, most) };
        let counters = Counters::new(&io.counters.shape(), &status, most);
        Self {
            domain: Domain::default(),
            outlet: Skid::new(&io.m_axis.shape().at(path.latency())).into(),
            path: path.inlined_if(true),
            counters: Sub::from(counters).only_if(is_counted),
            kept: ((1 << io.keep_bits()) - 1).into(),
            free_running: (io.m_axis_tready.shape().bits() == 0).into(),
            io,
        }
    }

    pub fn latency(&self) -> usize {
        self.outlet.q.cycle()
    }
}

impl Logic for Shell {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.domain.advance.next = self.outlet.advance.val();
        self.path.advancing.next = self.outlet.advance.val();

        AxiInput::join(&self.io.s_axis, &mut self.path.s_axis);
        self.path.generator.next = self.io.generator.val();
        self.path.parity.next = self.io.parity.val();
        self.path.bypass.next = self.io.bypass.val();
        self.io.s_axis_tready.next = self.path.ready.val() & !self.io.rst.val();

        self.outlet.d_valid.next = self.path.envelope.valid.val();
        self.outlet.d.tdata.next = self.path.symbols.val();
        for lane in 0..self.path.envelope.keep.len() {
            self.outlet.d.tkeep[lane].next = self.kept.val() * self.path.envelope.keep[lane].val().any();
        }
        self.outlet.d.tuser.next = self.path.status.frame.val();
        self.outlet.d.tid.next = self.path.envelope.id.val();
        self.outlet.d.error.next = self.path.errors.val();
        self.outlet.d.word_status.next = self.path.status.words.val();
        self.outlet.d.changed_bits.next = self.path.status.bits.val();
        self.outlet.d.tlast.next = self.path.envelope.last.val();
        self.outlet.ready.next = self.free_running.val() | self.io.m_axis_tready.val();
        AxiOutput::join(&self.outlet.q, &mut self.io.m_axis);
        self.io.m_axis_tvalid.next = self.outlet.valid.val() & !self.io.rst.val();

        self.io.leaving.valid.next = self.path.envelope.valid.val();
        self.io.leaving.last.next = self.path.envelope.last.val();
        self.io.leaving.status.next = self.path.status.frame.val();
        self.io.leaving.changed_bits.next = self.path.status.bits[0].val();

        self.counters.reading.snapshot.next = self.io.counters_snapshot.val().any();
        self.counters.reading.clear.next = self.io.counters_clear.val().any();
        self.counters.frame.next =
            self.path.envelope.valid.val() & self.path.envelope.last.val() & self.outlet.advance.val();
        Status::join(&self.path.status, &mut self.counters.status);
        Counts::join(&self.counters.counts, &mut self.io.counters);
    }
}
