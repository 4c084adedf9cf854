//! A bus, read one lane at a time.

use crate::hdl::prelude::*;

/// Shows the lanes of `values` in turn, from lane 0 after `reset`, and round again after the `last`.
///
/// `value` settles two cycles after a `step`, and one after a change of `values`.
#[derive(LogicBlock, Default, Documented)]
pub struct Readout {
    pub reset: Flag<In>,
    pub step: Flag<In>,
    pub values: Bus<In>,
    pub value: Wire<Out>,
    pub last: Flag<Out>,
    lane: Counter,
    chosen: Reg,
}

impl Readout {
    pub fn new(count: usize, bits: usize) -> Self {
        Self {
            values: lanes(count, bits).wire(),
            value: number(bits).wire(),
            lane: Counter::new(count),
            chosen: number(bits).register(),
            ..Self::default()
        }
    }
}

impl Logic for Readout {
    #[hdl_gen]
    fn update(&mut self) {
        self.lane.clear.next = self.reset.val();
        self.lane.step.next = self.step.val();
        self.last.next = self.lane.last.val();
        self.value.next = self.chosen.q.val();
        self.chosen.d.next = 0.into();
        for i in 0..self.values.len() {
            self.chosen.d.next = self.chosen.d.val() | (self.values[i].val() * (self.lane.value.val() == i));
        }
    }
}
