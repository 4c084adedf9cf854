//! The demo's sense of time.

use crate::hdl::prelude::*;

/// Turns `alive` on or off once a period, and sets `timeout` for a cycle after a whole period without `progress`.
#[derive(LogicBlock, Default, Documented)]
pub struct Heartbeat {
    pub reset: Flag<In>,
    pub progress: Flag<In>,
    pub alive: Flag<Out>,
    pub timeout: Flag<Out>,
    time: Counter,
    lit: FlagReg,
    moved: FlagReg,
    expired: FlagReg,
}

impl Heartbeat {
    pub fn new(period: usize) -> Self {
        Self { time: Counter::new(period), ..Self::default() }
    }
}

impl Logic for Heartbeat {
    #[hdl_gen]
    fn update(&mut self) {
        self.time.clear.next = self.reset.val();
        self.time.step.next = true;
        self.alive.next = self.lit.q.val();
        self.timeout.next = self.expired.q.val();
        self.lit.d.next = self.reset.val() | (self.lit.q.val() ^ self.time.last.val());
        self.moved.d.next =
            self.reset.val() | self.progress.val() | (self.moved.q.val() & !self.time.last.val());
        self.expired.d.next =
            self.time.last.val() & !self.moved.q.val() & !self.progress.val() & !self.reset.val();
    }
}
