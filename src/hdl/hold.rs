//! Delays for values that come seldom, in fewer registers than a pipeline needs.

use super::prelude::*;

/// Lane `i` of `pulses` is `pulse`, `i` cycles ago.
#[derive(LogicBlock)]
pub struct Echo {
    pub clock: ClockIn,
    pub pulse: Flag<In>,
    pub pulses: Bus<Out>,
    past: Regs,
}

impl Echo {
    pub fn new(cycles: usize) -> Self {
        Self {
            clock: clock_in(),
            pulse: flag().wire(),
            pulses: lanes(cycles.max(1), 1).wire(),
            past: lanes(cycles.saturating_sub(1), 1).register(),
        }
    }
}

impl Logic for Echo {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, past);
        self.pulses.next = self.past.q.val() << 1;
        self.pulses[0].next = self.pulse.val().into();
        self.past.d.next = self.pulses.val();
    }
}

/// Takes `d` at a pulse, and shows it on `q` from `cycles` later until the next value replaces it.
///
/// `pulses` comes from an [`Echo`]. The pulses are at least `spacing` cycles apart.
#[derive(LogicBlock)]
pub struct Hold<T: Value> {
    pub clock: ClockIn,
    pub pulses: Bus<In>,
    pub d: Net<In, T>,
    pub q: Net<Out, T>,
    at: Vec<Register<T>>,
    spacing: Const<Word>,
    last: Const<Word>,
}

impl<T: Value> Shape<T> {
    pub fn hold(&self, cycles: usize, spacing: usize) -> Hold<T> {
        let last = (cycles - 1).div_ceil(spacing);
        Hold {
            clock: clock_in(),
            pulses: lanes(cycles, 1).wire(),
            d: self.wire(),
            q: self.wire(),
            at: (0..=last).map(|_| self.register()).collect(),
            spacing: spacing.into(),
            last: last.into(),
        }
    }
}

impl<T: Value> Logic for Hold<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = self.d.val();
        for i in 0..self.at.len() {
            self.at[i].clock.next = self.clock.val();
            if self.pulses[i * self.spacing.index()].val().any()
                | (self.pulses[self.pulses.len() - 1].val().any() & (self.last.val() == i))
            {
                self.at[i].d.next = self.q.val();
            } else {
                self.at[i].d.next = self.at[i].q.val();
            }
            self.q.next = self.at[i].q.val();
        }
    }
}
