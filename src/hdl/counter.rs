//! A counter that wraps.

use super::prelude::*;

/// Counts the cycles in which `step` is set, from 0 to `period` − 1 and round again.
///
/// A reset returns it to 0. So does `clear`, which wins over `step` and may be left open. `value` and `last`,
/// which marks the highest value, come straight from registers, one cycle after the step.
#[derive(LogicBlock, Default)]
pub struct Counter {
    pub clear: Flag<In>,
    pub step: Flag<In>,
    pub value: Wire<Out>,
    pub last: Flag<Out>,
    count: Delay<Wire>,
    wraps: Delay<Flag>,
    period: Const<Number>,
    /// Whether it takes logic to get from the last value to 0.
    folds_back: Const<bool>,
}

impl Counter {
    pub fn new(period: usize) -> Self {
        let value = number(index_bits(period));
        Self {
            clear: flag().tied(false),
            value: value.wire(),
            count: value.reset_to(0).delay(1),
            wraps: strobe().delay(1),
            period: period.into(),
            folds_back: (!period.is_power_of_two()).into(),
            ..Self::default()
        }
    }

    /// A counter that is cleared before it is read past its last value, and so need not wrap.
    pub fn one_shot(period: usize) -> Self {
        Self { folds_back: false.into(), ..Self::new(period) }
    }

    /// For a counter that is cleared before it is read at all.
    pub fn without_reset(self) -> Self {
        Self { count: self.value.shape().delay(1), wraps: flag().delay(1), ..self }
    }
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        self.value.next = self.count.q.val();
        if self.period.val() > 2 {
            self.last.next = self.wraps.q.val();
        } else {
            self.last.next = self.count.q.val() == self.period.val() - 1;
        }
        self.count.clear.next =
            self.clear.val() | (self.folds_back.val() & self.step.val() & self.last.val());
        self.count.enable.next = self.step.val();
        self.count.d.next = self.count.q.val() + 1;
        self.wraps.clear.next = self.count.clear.val();
        self.wraps.enable.next = self.step.val();
        self.wraps.d.next = self.count.q.val() == self.period.val() - 2;
    }
}
