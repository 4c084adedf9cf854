//! Pipeline registers.

use super::prelude::*;

/// `q` is `d`, some cycles later. With no cycles it is a wire.
///
/// It moves in the cycles in which `enable` is set, and `reset` zeroes it. Both may be left open.
#[derive(LogicBlock)]
pub struct Delay<T: Value> {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub enable: Flag<In>,
    pub d: Net<In, T>,
    pub q: Net<Out, T>,
    at: Vec<Register<T>>,
    zero: Const<T>,
}

impl<T: Value> Shape<T> {
    pub fn delay(&self, cycles: usize) -> Delay<T> {
        Delay {
            clock: clock_in(),
            reset: flag().tied(false),
            enable: flag().tied(true),
            d: self.wire(),
            q: self.wire(),
            at: (0..cycles).map(|_| self.register()).collect(),
            zero: Const::new(self.masks.len(), T::zero(&self.masks)),
        }
    }
}

impl<T: Value> Logic for Delay<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = self.d.val();
        for i in 0..self.at.len() {
            self.at[i].clock.next = self.clock.val();
            if self.reset.val() {
                self.at[i].d.next = self.zero.val();
            } else if self.enable.val() {
                self.at[i].d.next = self.q.val();
            } else {
                self.at[i].d.next = self.at[i].q.val();
            }
            self.q.next = self.at[i].q.val();
        }
    }
}
