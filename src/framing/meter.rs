//! One counter of events.

use crate::hdl::prelude::*;

record! {
    /// `snapshot` copies a count to its output, which then holds still. `clear` restarts the count, and keeps the
    /// events of that cycle: with both set, each event is in exactly one snapshot.
    pub struct Reading {
        snapshot: Flag,
        clear: Flag,
    }
}

/// A counter that saturates. It adds the lanes of `events` in each cycle in which `valid` is set.
///
/// Latency one cycle more than an [`AdderTree`]'s to the count, and one to `value`. A sum every cycle.
#[derive(LogicBlock, Documented)]
pub struct Meter {
    pub reading: Reading<In>,
    pub valid: Flag<In>,
    pub events: Bus<In>,
    pub value: Wire<Out>,
    sum: AdderTree,
    summed: Delay<Flag>,
    increment: Delay<Wire>,
    count: Reg,
    /// The top bit of the count a cycle ago. If it has fallen, the count wrapped.
    was_high: FlagReg,
    wrapped: FlagReg,
    saturated: Flag<Local>,
    shown: Reg,
    top_bit: Const<Number>,
    ceiling: Const<Number>,
}

impl Meter {
    /// A meter of `bits` bits, for `sources` numbers of up to `largest` each.
    pub fn new(sources: usize, largest: usize, bits: usize) -> Self {
        let (events, count) = (lanes(sources, bits_for(largest)).at(0), number(bits).reset_to(0));
        let sum = AdderTree::new(&events, largest);
        assert!(sum.sum.shape().bits() < bits, "an increment must not jump over the top bit");
        Self {
            reading: Reading { snapshot: flag(), clear: flag() }.wire(),
            valid: flag().wire(),
            events: events.wire(),
            value: count.wire(),
            summed: strobe().at(0).delay_to(sum.sum.cycle()),
            increment: sum.sum.shape().reset_to(0).delay(1),
            sum,
            count: count.register(),
            was_high: strobe().register(),
            wrapped: strobe().register(),
            saturated: flag().wire(),
            shown: count.register(),
            top_bit: (bits - 1).into(),
            ceiling: ((u32::MAX >> (32 - bits)) as usize).into(),
        }
    }
}

impl Logic for Meter {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.terms.next = self.events.val();
        self.summed.d.next = self.valid.val();
        self.increment.clear.next = !self.summed.q.val();
        self.increment.d.next = self.sum.sum.val();

        self.saturated.next = self.wrapped.q.val()
            | (self.was_high.q.val() & !self.count.q.val().get_bit(self.top_bit.index()));
        self.count.d.next = self.count.q.val() * !self.reading.clear.val() + self.increment.q.val();
        self.was_high.d.next = self.count.q.val().get_bit(self.top_bit.index()) & !self.reading.clear.val();
        self.wrapped.d.next = self.saturated.val() & !self.reading.clear.val();
        if self.reading.snapshot.val() {
            self.shown.d.next = self.count.q.val() | (self.ceiling.val() * self.saturated.val());
        }
        self.value.next = self.shown.q.val();
    }
}
