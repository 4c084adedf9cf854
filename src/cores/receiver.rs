//! What a decoder and a checker have in common: framing on the way in, statistics on the way out.

use super::buffered::Buffered;
use super::outlet::Outlet;
use super::path::PathPorts;
use super::streaming::Streaming;
use super::{Plan, Ports};
use crate::hdl::prelude::*;
use crate::stages::framer::Framer;
use crate::stages::statistics::Statistics;

/// A decoder or a checker. Ports: [`Ports`]. Latency [`Receiver::latency`], a beat every cycle.
#[derive(LogicBlock)]
pub struct Receiver {
    io: Ports,
    clock: LocalClock,
    framer: Sub<Framer>,
    path: Slot<PathPorts>,
    outlet: Sub<Outlet>,
    statistics: Vec<Sub<Statistics>>,
    streams: Const<bool>,
}

impl_stage!(Receiver, Ports);

impl Receiver {
    pub fn latency(plan: &Plan) -> usize {
        let path = if plan.streams() { Streaming::latency } else { Buffered::latency };
        Framer::LATENCY + path(plan.design()) + Skid::LATENCY
    }

    pub fn new(plan: &Plan) -> Self {
        let design = plan.design();
        let path =
            if plan.streams() { Slot::new(Streaming::new(design)) } else { Slot::new(Buffered::new(design)) };
        Self {
            io: Ports::new(plan),
            clock: local_clock(),
            framer: Framer::new(design).into(),
            path: path.inlined_if(true),
            outlet: Outlet::new(plan).into(),
            statistics: optional(design.counters, || Statistics::new(design)),
            streams: plan.streams().into(),
        }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clk.val();
        clock!(self, clock, framer, path, outlet);
        self.io.s_axis_tready.next = self.path.ready.val();
        self.framer.reset.next = self.io.rst.val();
        self.framer.advance.next = self.outlet.advance.val() | !self.streams.val();
        self.framer.accept.next = self.io.s_axis_tvalid.val() & self.path.ready.val();
        self.framer.tdata.next = self.io.s_axis_tdata.val();
        self.framer.tlast.next = self.io.s_axis_tlast.val();
        self.framer.tkeep.next = self.io.s_axis_tkeep.val();
        self.framer.tuser.next = self.io.s_axis_tuser.val();
        self.framer.tid.next = self.io.s_axis_tid.val();

        self.path.reset.next = self.io.rst.val();
        self.path.closing.next = self.framer.closing.val();
        self.path.in_valid.next = self.framer.valid.val();
        self.path.in_last.next = self.framer.last.val();
        self.path.in_misframed.next = self.framer.misframed.val();
        self.path.in_data.next = self.framer.data.val();
        self.path.in_erased.next = self.framer.erased.val();
        self.path.in_keep.next = self.framer.keep.val();
        self.path.in_id.next = self.framer.id.val();
        self.path.in_beat.next = self.framer.beat.val();
        self.path.in_round.next = self.framer.round.val();
        self.path.in_phase.next = self.framer.phase.val();
        self.path.advance.next = self.outlet.advance.val();

        self.outlet.reset.next = self.io.rst.val();
        self.outlet.valid.next = self.path.valid.val();
        self.outlet.last.next = self.path.last.val();
        self.outlet.data.next = self.path.data.val();
        self.outlet.errors.next = self.path.errors.val();
        self.outlet.keep.next = self.path.keep.val();
        self.outlet.id.next = self.path.id.val();
        self.outlet.status.next = self.path.status.val();
        self.outlet.word_status.next = self.path.word_status.val();
        self.outlet.tready.next = self.io.m_axis_tready.val();
        self.io.m_axis_tvalid.next = self.outlet.tvalid.val();
        self.io.m_axis_tlast.next = self.outlet.tlast.val();
        self.io.m_axis_tdata.next = self.outlet.tdata.val();
        self.io.m_axis_error.next = self.outlet.terror.val();
        self.io.m_axis_tkeep.next = self.outlet.tkeep.val();
        self.io.m_axis_tid.next = self.outlet.tid.val();
        self.io.m_axis_tuser.next = self.outlet.tuser.val();
        self.io.m_axis_word_status.next = self.outlet.tword_status.val();

        for i in 0..self.statistics.len() {
            self.statistics[i].clock.next = self.clock.val();
            self.statistics[i].reset.next = self.io.rst.val();
            self.statistics[i].snapshot.next = self.io.counters_snapshot.val().any();
            self.statistics[i].clear.next = self.io.counters_clear.val().any();
            self.statistics[i].frame.next =
                self.path.valid.val() & self.path.last.val() & self.outlet.advance.val();
            self.statistics[i].words.next = self.path.word_status.val();
            self.statistics[i].bits.next = self.path.bits.val();
            self.io.counters_words.next = self.statistics[i].total_words.val();
            self.io.counters_failed_words.next = self.statistics[i].failed_words.val();
            self.io.counters_corrected_words.next = self.statistics[i].corrected_words.val();
            self.io.counters_corrected_symbols.next = self.statistics[i].corrected_symbols.val();
            self.io.counters_corrected_bits.next = self.statistics[i].corrected_bits.val();
            self.io.counters_histogram.next = self.statistics[i].histogram.val();
        }
    }
}
