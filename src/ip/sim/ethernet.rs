//! A source and a sink for either end of 25G Ethernet's sublayer.

use std::collections::VecDeque;

use crate::code::Symbol;
use crate::hdl::{clock_cycle, settle, tick, Slot};
use crate::ip::cores::{Kind, Plan, Ports};

/// A beat of a core's output, with a bit in each symbol.
pub struct Given {
    pub bits: Vec<Symbol>,
    /// A receiver also gives beats while it is not locked.
    pub is_real: bool,
}

/// Streams bits through a transmitter or a receiver, a cycle at a time.
pub struct SublayerDriver {
    core: Slot<Ports>,
    waiting: VecDeque<Symbol>,
    receives: bool,
    latency: usize,
}

impl SublayerDriver {
    pub fn new(plan: &Plan) -> Self {
        let mut core = plan.build();
        core.rst.next = true;
        clock_cycle(&mut core);
        core.rst.next = false;
        Self {
            core,
            waiting: VecDeque::new(),
            receives: plan.kind() == Kind::Receiver,
            latency: plan.latency(),
        }
    }

    pub fn ports(&mut self) -> &mut Ports {
        settle(&mut self.core);
        &mut self.core
    }

    pub fn push(&mut self, bits: &[Symbol]) {
        self.waiting.extend(bits);
    }

    /// Whether less than a beat is waiting.
    pub fn is_hungry(&self) -> bool {
        self.waiting.len() < self.core.s_axis.tdata.len()
    }

    /// Runs until every whole beat has been sent, and then as long as the core goes on giving.
    pub fn drain(&mut self) -> Vec<Given> {
        let mut given = self.feed();
        given.extend((0..self.latency).filter_map(|_| self.step(false, |_| {})));
        given
    }

    /// Runs at the full rate until every whole beat has been sent.
    pub fn feed(&mut self) -> Vec<Given> {
        let mut given = Vec::new();
        while !self.is_hungry() {
            given.extend(self.step(true, |_| {}));
        }
        given
    }

    /// One cycle, in which the source may `offer`. `watch` sees the ports at the rising edge.
    pub fn step(&mut self, offer: bool, watch: impl FnOnce(&Ports)) -> Option<Given> {
        let (is_sending, width) = (offer && !self.is_hungry(), self.core.s_axis.tdata.len());
        let core = &mut self.core;
        core.s_axis.valid.next = is_sending;
        if is_sending {
            core.s_axis.tdata.next = self.waiting.iter().take(width).copied().collect();
        }
        settle(core);
        watch(core);
        if is_sending && (!core.s_axis.can_stall() || core.s_axis.ready.val()) {
            self.waiting.drain(..width);
        }
        let given = core.m_axis.valid.val().then(|| Given {
            bits: core.m_axis.tdata.val().iter().map(|bit| bit as Symbol).collect(),
            is_real: !self.receives || core.locked.val(),
        });
        tick(core);
        given
    }
}
