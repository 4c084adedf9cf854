//! The encoder.

use super::outlet::Outlet;
use super::{Plan, Ports};
use crate::hdl::prelude::*;
use crate::stages::parity::{self, ParityPorts};
use crate::stages::sequencer::Sequencer;
use crate::stages::Design;

/// Passes messages on, with their parity behind them. A stall stops the whole pipeline.
///
/// Ports: [`Ports`]. Latency [`Encoder::latency`] from first beat to first beat, an output beat every cycle.
#[derive(LogicBlock)]
pub struct Encoder {
    io: Ports,
    clock: LocalClock,
    sequencer: Sub<Sequencer>,
    coefficients: Regs,
    parity: Vec<Slot<ParityPorts>>,
    valid: Delay<bool>,
    last: Delay<bool>,
    keep: Delay<Lanes>,
    id: Delay<Lanes>,
    outlet: Sub<Outlet>,
    engines: Const<Word>,
    width: Const<Word>,
}

impl_stage!(Encoder, Ports);

impl Encoder {
    pub fn latency(design: &Design) -> usize {
        Sequencer::LATENCY + parity::latency(design) + Skid::LATENCY
    }

    pub fn new(plan: &Plan) -> Self {
        let design = plan.design();
        let latency = parity::latency(design);
        Self {
            io: Ports::new(plan),
            clock: local_clock(),
            sequencer: Sequencer::new(design).into(),
            coefficients: parity::generator_shape(design).register(),
            parity: (0..design.engines()).map(|_| parity::build(design)).collect(),
            valid: flag().delay(latency),
            last: flag().delay(latency),
            keep: lanes(design.lanes, 1).delay(latency),
            id: design.id().delay(latency),
            outlet: Outlet::new(plan).into(),
            engines: design.engines().into(),
            width: design.width().into(),
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.clock.next = self.io.clk.val();
        clock!(self, clock, sequencer, valid, last, keep, id, outlet);
        dff_setup!(self, clock, coefficients);
        self.sequencer.reset.next = self.io.rst.val();
        self.sequencer.advance.next = self.outlet.advance.val();
        self.sequencer.tvalid.next = self.io.s_axis_tvalid.val();
        self.sequencer.tdata.next = self.io.s_axis_tdata.val();
        self.sequencer.tlast.next = self.io.s_axis_tlast.val();
        self.sequencer.tkeep.next = self.io.s_axis_tkeep.val();
        self.sequencer.tid.next = self.io.s_axis_tid.val();
        self.io.s_axis_tready.next = self.sequencer.tready.val();
        if self.sequencer.opening.val() {
            self.coefficients.d.next = self.io.generator.val();
        }

        for i in 0..self.parity.len() {
            self.parity[i].clock.next = self.clock.val();
            self.parity[i].reset.next = self.io.rst.val();
            self.parity[i].advance.next = self.outlet.advance.val();
            self.parity[i].valid.next = self.sequencer.valid.val();
            self.parity[i].message.next = self.sequencer.message.val();
            self.parity[i].closing.next = self.sequencer.closing.val();
            self.parity[i].used.next = self.sequencer.used.val();
            self.parity[i].generator.next = self.coefficients.q.val();
            for lane in 0..self.width.index() {
                self.parity[i].data[lane].next = self.sequencer.data[lane * self.engines.index() + i].val();
                self.outlet.data[lane * self.engines.index() + i].next = self.parity[i].word[lane].val();
            }
        }
        self.valid.reset.next = self.io.rst.val();
        self.valid.d.next = self.sequencer.valid.val();
        self.last.d.next = self.sequencer.last.val();
        self.keep.d.next = self.sequencer.keep.val();
        self.id.d.next = self.sequencer.id.val();
        self.valid.enable.next = self.outlet.advance.val();
        self.last.enable.next = self.outlet.advance.val();
        self.keep.enable.next = self.outlet.advance.val();
        self.id.enable.next = self.outlet.advance.val();

        self.outlet.reset.next = self.io.rst.val();
        self.outlet.valid.next = self.valid.q.val();
        self.outlet.last.next = self.last.q.val();
        self.outlet.keep.next = self.keep.q.val();
        self.outlet.id.next = self.id.q.val();
        self.outlet.tready.next = self.io.m_axis_tready.val();
        self.io.m_axis_tvalid.next = self.outlet.tvalid.val();
        self.io.m_axis_tlast.next = self.outlet.tlast.val();
        self.io.m_axis_tdata.next = self.outlet.tdata.val();
        self.io.m_axis_tkeep.next = self.outlet.tkeep.val();
        self.io.m_axis_tid.next = self.outlet.tid.val();
    }
}
