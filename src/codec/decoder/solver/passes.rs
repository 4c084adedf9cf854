//! A solver's timer.

use super::ring::Drive;
use crate::hdl::prelude::*;

/// Times a solver's passes of `fold` cycles, from the cycle after `start`.
///
/// `drive` moves its rings, `place` counts the cycles of a pass, and `ends` marks the last one of the last pass.
#[derive(LogicBlock, Default)]
pub struct Passes {
    pub start: Flag<In>,
    pub drive: Drive<Out>,
    pub place: Wire<Out>,
    pub ends: Flag<Out>,
    cycle: Counter,
    pass: Counter,
    busy: Register<Strobe>,
}

impl Passes {
    pub fn new(passes: usize, fold: usize) -> Self {
        Self {
            place: number(index_bits(fold)).wire(),
            cycle: Counter::new(fold).without_reset(),
            pass: Counter::one_shot(passes).without_reset(),
            ..Self::default()
        }
    }
}

impl Logic for Passes {
    #[hdl_gen]
    fn update(&mut self) {
        self.drive.load.next = self.start.val();
        self.drive.turn.next = true;
        self.drive.pass_ends.next = self.cycle.last.val();
        self.place.next = self.cycle.value.val();
        self.ends.next = self.busy.q.val() & self.cycle.last.val() & self.pass.last.val();
        self.cycle.clear.next = self.start.val();
        self.cycle.step.next = true;
        self.pass.clear.next = self.start.val();
        self.pass.step.next = self.cycle.last.val();
        self.busy.d.next = self.start.val() | (self.busy.q.val() & !self.ends.val());
    }
}
