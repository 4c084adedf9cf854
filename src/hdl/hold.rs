//! Delays for values that come seldom, in fewer registers than a pipeline needs.

use super::prelude::*;

/// Lane `i` of `pulses` is `pulse`, `i` cycles ago.
#[derive(LogicBlock)]
pub struct History {
    pub pulse: Flag<In>,
    pub pulses: Bus<Out>,
    past: Delay<Bus>,
}

impl History {
    pub fn new(cycles: usize) -> Self {
        Self {
            pulse: flag().wire(),
            pulses: lanes(cycles.max(1), 1).wire(),
            past: lanes(cycles.saturating_sub(1), 1).delay(1),
        }
    }
}

impl Logic for History {
    #[hdl_gen]
    fn update(&mut self) {
        self.pulses.next = self.past.q.val() << 1;
        self.pulses[0].next = self.pulse.val().into();
        self.past.d.next = self.pulses.val();
    }
}

/// Takes `d` at a pulse, and shows it on `q` from `cycles` later until the next value replaces it.
///
/// `pulses` comes from a [`History`]. The pulses are at least `spacing` cycles apart.
#[derive(LogicBlock)]
pub struct Hold<L: Layout> {
    pub pulses: Bus<In>,
    pub d: L::Wires<In>,
    pub q: L::Wires<Out>,
    at: Vec<Delay<L>>,
    passed: L::Wires<Local>,
    spacing: Const<Number>,
    last: Const<Number>,
}

impl<L: Layout> Hold<L> {
    pub fn new(value: &L, cycles: usize, spacing: usize) -> Self {
        let (last, held) = ((cycles - 1).div_ceil(spacing), value.untimed());
        Self {
            pulses: lanes(cycles, 1).wire(),
            d: value.wire::<In>(),
            q: value.after(cycles).wire::<Out>(),
            at: (0..=last).map(|_| held.delay(1)).collect(),
            passed: held.wire::<Local>(),
            spacing: spacing.into(),
            last: last.into(),
        }
    }
}

impl<L: Layout> Logic for Hold<L> {
    #[hdl_gen]
    fn update(&mut self) {
        L::join(&self.d, &mut self.passed);
        for i in 0..self.at.len() {
            self.at[i].enable.next = self.pulses[i * self.spacing.index()].val().any()
                | (self.pulses[self.pulses.len() - 1].val().any() & (self.last.val() == i));
            L::join(&self.passed, &mut self.at[i].d);
            L::join(&self.at[i].q, &mut self.passed);
        }
        L::join(&self.passed, &mut self.q);
    }
}
