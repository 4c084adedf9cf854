//! Corrections at the ends of a frame, where a slip leaves them.

use crate::hdl::prelude::*;

/// Says whether a frame's `first` symbol was corrected, its `last` and its `last_but_one`.
///
/// It reads `errors` in each `step`. The outputs are right in the cycle after the step that is `ending` the frame. A
/// beat every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct EndWatch {
    pub step: Flag<In>,
    pub errors: Bus<In>,
    pub ending: Flag<In>,
    pub first: Flag<Out>,
    pub last_but_one: Flag<Out>,
    pub last: Flag<Out>,
    starting: Register<ResetTo<1>>,
    at_start: FlagReg,
    /// A flag for each symbol of the latest beat, behind one for the symbol before those.
    corrected: Regs,
    lanes: Const<Number>,
    /// Lanes that hold a symbol in a frame's last beat.
    last_lanes: Const<Number>,
}

impl EndWatch {
    /// For frames of `length` symbols.
    pub fn new(errors: &Bus, length: usize) -> Self {
        Self {
            errors: errors.wire(),
            corrected: lanes(errors.lanes() + 1, 1).register(),
            lanes: errors.lanes().into(),
            last_lanes: ((length - 1) % errors.lanes() + 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for EndWatch {
    #[hdl_gen]
    fn update(&mut self) {
        if self.step.val() {
            self.starting.d.next = self.ending.val();
            if self.starting.q.val() {
                self.at_start.d.next = self.errors[0].val().any();
            }
            self.corrected.d[0].next = self.corrected.q[self.lanes.index()].val();
            for lane in 0..self.errors.len() {
                self.corrected.d[lane + 1].next = self.errors[lane].val().any().into();
            }
        }
        self.first.next = self.at_start.q.val();
        self.last_but_one.next = self.corrected.q[self.last_lanes.index() - 1].val().any();
        self.last.next = self.corrected.q[self.last_lanes.index()].val().any();
    }
}
