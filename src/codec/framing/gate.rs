//! Where the errors of a word that is not to be corrected are dropped.

use crate::hdl::prelude::*;

/// `applied` is one engine's `errors` if `apply` is set, and else zero.
///
/// A register does that with its own reset, which takes no LUT. Latency: from each input to the cycle in which
/// `applied` is due. A beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct ErrorGate {
    pub errors: Bus<In>,
    pub apply: Flag<In>,
    pub applied: Bus<Out>,
    late_errors: Delay<Bus>,
    late_apply: Delay<Flag>,
    gated: Delay<Bus>,
    is_registered: Const<bool>,
}

impl ErrorGate {
    /// With a register or none.
    pub fn new(errors: &Bus, apply: &Flag, registers: usize, due: usize) -> Sub<Self> {
        Sub::inlined(Self {
            errors: errors.wire(),
            apply: apply.wire(),
            applied: errors.at(due).wire(),
            late_errors: errors.delay_to(due - registers),
            late_apply: apply.delay_to(due - registers),
            gated: errors.at(due - registers).delay(registers),
            is_registered: (registers > 0).into(),
        })
    }
}

impl Logic for ErrorGate {
    #[hdl_gen]
    fn update(&mut self) {
        self.late_errors.d.next = self.errors.val();
        self.late_apply.d.next = self.apply.val();
        self.gated.clear.next = !self.late_apply.q.val();
        self.gated.d.next = self.late_errors.q.val() * (self.is_registered.val() | self.late_apply.q.val());
        self.applied.next = self.gated.q.val();
    }
}
