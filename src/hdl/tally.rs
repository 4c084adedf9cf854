//! A count of things that come and go.

use super::prelude::*;

/// Counts `up` minus `down`, between 0 and `capacity`. The caller keeps it within those.
///
/// `any` and `room` say that it is above 0 and below `capacity`. They are registers, one cycle behind.
#[derive(LogicBlock, Default)]
pub struct Tally {
    pub up: Flag<In>,
    pub down: Flag<In>,
    pub any: Flag<Out>,
    pub room: Flag<Out>,
    count: Reg,
    filled: Register<ResetTo<0>>,
    open: Register<ResetTo<1>>,
    capacity: Const<Number>,
}

impl Tally {
    pub fn new(capacity: usize) -> Self {
        Self {
            count: number(bits_for(capacity)).reset_to(0).register(),
            capacity: capacity.into(),
            ..Self::default()
        }
    }
}

impl Logic for Tally {
    #[hdl_gen]
    fn update(&mut self) {
        self.any.next = self.filled.q.val();
        self.room.next = self.open.q.val();
        if self.up.val() != self.down.val() {
            if self.up.val() {
                self.count.d.next = self.count.q.val() + 1;
            } else {
                self.count.d.next = self.count.q.val() - 1;
            }
            self.filled.d.next = self.up.val() | (self.count.q.val() != 1);
            self.open.d.next = self.down.val() | (self.count.q.val() != self.capacity.val() - 1);
        }
    }
}
