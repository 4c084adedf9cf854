//! A beat together with the lanes that came before it.

use super::prelude::*;

/// `q` is the last lanes that came before `d`, from the oldest on, and then `d`.
///
/// `step` takes `d` in. `clear` wins over it, and leaves zeros as a reset does. No latency, a beat every cycle.
#[derive(LogicBlock, Default)]
pub struct Lookback {
    pub d: Bus<In>,
    pub step: Flag<In>,
    pub clear: Flag<In>,
    pub q: Bus<Out>,
    earlier: Delay<Bus>,
    reach: Const<Number>,
    lanes: Const<Number>,
}

impl Lookback {
    /// Looks back over `reach` lanes.
    pub fn new(beat: &Bus, reach: usize) -> Self {
        let bits = beat.bits() / beat.lanes();
        Self {
            d: beat.untimed().wire(),
            step: flag().wire(),
            clear: flag().tied(false),
            q: lanes(reach + beat.lanes(), bits).wire(),
            earlier: lanes(reach, bits).reset_to(0).delay(1),
            reach: reach.into(),
            lanes: beat.lanes().into(),
        }
    }

    /// For lanes that are not read before they have come.
    pub fn without_reset(self) -> Self {
        Self { earlier: fields(self.earlier.q.shape().widths()).delay(1), ..self }
    }
}

impl Logic for Lookback {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = self.earlier.q.val() | (self.d.val() << self.reach.val());
        self.earlier.enable.next = self.step.val();
        self.earlier.clear.next = self.clear.val();
        self.earlier.d.next = self.q.val() >> self.lanes.val();
    }
}
