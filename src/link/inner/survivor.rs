//! Tracing the best path back.
//!
//! Each step's decisions say which state a path came from. Whichever state one starts in, the paths have merged after a
//! block of steps. The block before that is then read off, last bit first.

use super::code::{InnerCode, MEMORY};
use crate::hdl::prelude::*;

record! {
    /// One step back. A trace has a block of steps in which it merges, and then one in which it is `reading`.
    pub struct Tick {
        valid: Flag,
        reading: Flag,
        last: Flag,
    }
}

impl Tick {
    pub fn new() -> Self {
        Self { valid: strobe(), reading: flag(), last: flag() }
    }
}

/// The `state` of a trace, which takes that state's `decision` in each `tick`.
///
/// The bits that it reads go onto a stack. While the next trace merges, each tick takes one off, so `bit` shows them in
/// the order of time. A tick every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Survivor {
    pub tick: Tick<In>,
    pub decision: Flag<In>,
    pub state: Wire<Out>,
    pub bit: Flag<Out>,
    traced: Delay<Wire>,
    stack: Delay<Bus>,
    oldest_bit: Const<Number>,
}

impl Survivor {
    pub fn new(code: &InnerCode) -> Self {
        Self {
            tick: Tick::new().wire(),
            decision: flag().wire(),
            state: number(MEMORY).wire(),
            bit: flag().wire(),
            traced: number(MEMORY).reset_to(0).delay(1),
            stack: lanes(code.traceback(), 1).delay(1),
            oldest_bit: (1 << (MEMORY - 1)).into(),
        }
    }
}

impl Logic for Survivor {
    #[hdl_gen]
    fn update(&mut self) {
        self.state.next = self.traced.q.val();
        self.traced.enable.next = self.tick.valid.val();
        self.traced.clear.next = self.tick.valid.val() & self.tick.last.val();
        self.traced.d.next = (self.traced.q.val() >> 1) | (self.oldest_bit.val() * self.decision.val());

        self.bit.next = self.stack.q[0].val().any();
        self.stack.enable.next = self.tick.valid.val();
        self.stack.d.next = self.stack.q.val() >> 1;
        if self.tick.reading.val() {
            self.stack.d.next = self.stack.q.val() << 1;
            self.stack.d[0].next = self.traced.q.val() & 1;
        }
    }
}
