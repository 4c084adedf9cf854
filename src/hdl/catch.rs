//! The first register behind a block RAM.

use super::prelude::*;

/// A delay of one cycle of `enable`, for the output of a RAM that is read with the same enable.
///
/// Its register has no enable and so may share any slice. The placer can then bring
/// it close to the RAM. That costs a multiplexer and a spare register, which keep the value through a stall.
#[derive(LogicBlock)]
pub struct Catch {
    pub clock: ClockIn,
    pub enable: Flag<In>,
    pub d: Bus<In>,
    pub q: Bus<Out>,
    caught: Regs,
    fresh: FlagReg,
    spare: Regs,
}

impl Catch {
    pub fn new(row: &Shape<Lanes>) -> Self {
        Self {
            clock: clock_in(),
            enable: flag().wire(),
            d: row.wire(),
            q: row.wire(),
            caught: row.register(),
            fresh: flag().register(),
            spare: row.register(),
        }
    }
}

impl Logic for Catch {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, caught, fresh);
        dff_setup!(self, clock, spare);
        self.caught.d.next = self.d.val();
        self.fresh.d.next = self.enable.val();
        if self.fresh.q.val() {
            self.spare.d.next = self.caught.q.val();
        }
        self.q.next = self.spare.d.val();
    }
}
