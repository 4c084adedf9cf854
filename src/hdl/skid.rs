//! The output register of a stream.

use super::prelude::*;

/// Offers beats as AXI4-Stream asks, and keeps the receiver's `ready` away from the pipeline.
///
/// It takes `d` when `d_valid` and `advance` are set. `advance` is a register: it drops a cycle after a
/// stall, and a spare register catches the beat that was under way. `q` is zero after reset. Latency one
/// cycle, a beat every cycle.
#[derive(LogicBlock)]
pub struct Skid {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub d: Bus<In>,
    pub d_valid: Flag<In>,
    pub advance: Flag<Out>,
    pub q: Bus<Out>,
    pub valid: Flag<Out>,
    pub ready: Flag<In>,
    vacant: Flag<Local>,
    waiting: Flag<Local>,
    offered: Regs,
    offering: FlagReg,
    spare: Regs,
    spare_empty: FlagReg,
}

impl Skid {
    pub const LATENCY: usize = 1;

    pub fn new(beat: &Shape<Lanes>) -> Self {
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            d: beat.wire(),
            d_valid: flag().wire(),
            advance: flag().wire(),
            q: beat.wire(),
            valid: flag().wire(),
            ready: flag().wire(),
            vacant: flag().wire(),
            waiting: flag().wire(),
            offered: beat.register(),
            offering: flag().register(),
            spare: beat.register(),
            spare_empty: flag().register(),
        }
    }
}

impl Logic for Skid {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, offered, offering, spare, spare_empty);
        self.advance.next = self.spare_empty.q.val();
        self.q.next = self.offered.q.val();
        self.valid.next = self.offering.q.val();
        self.vacant.next = self.ready.val() | !self.offering.q.val();
        self.waiting.next = self.d_valid.val() | !self.advance.val();

        if self.advance.val() {
            self.spare.d.next = self.d.val();
        }
        if self.vacant.val() & self.waiting.val() {
            self.offered.d.next = self.spare.d.val();
        }
        self.offering.d.next = self.waiting.val() | !self.vacant.val();
        self.spare_empty.d.next = self.vacant.val() | !self.waiting.val();
        if self.reset.val() {
            self.offered.d.next = 0.into();
            self.offering.d.next = false;
            self.spare_empty.d.next = true;
        }
    }
}
