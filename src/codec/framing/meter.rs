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
#[derive(LogicBlock, Default, Documented)]
pub struct Meter {
    pub reading: Reading<In>,
    pub valid: Flag<In>,
    pub events: Bus<In>,
    pub value: Wire<Out>,
    sum: AdderTree,
    summed: Delay<Flag>,
    increment: Delay<Wire>,
    total: Wire<Local>,
    carries: Flag<Local>,
    is_full: Flag<Local>,
    /// The count's low bits, as many as an increment has. Its `high` bits only count carries, for one LUT each.
    low: Reg,
    high: Delay<Wire>,
    shown: Reg,
    low_bits: Const<Number>,
    low_ceiling: Const<Number>,
    high_ceiling: Const<Number>,
}

impl Meter {
    /// A meter of `bits` bits, for `sources` numbers of up to `largest` each.
    pub fn new(sources: usize, largest: usize, bits: usize) -> Self {
        let (events, count) = (lanes(sources, bits_for(largest)).at(0), number(bits).reset_to(0));
        let sum = AdderTree::new(&events, largest);
        let increment_bits = sum.sum.shape().bits();
        let low_bits = increment_bits.min(bits);
        let ceiling = |bits: usize| (u32::MAX.unbounded_shr(32 - bits as u32) as usize).into();
        Self {
            events: events.wire(),
            value: count.wire(),
            summed: strobe().at(0).delay_to(sum.sum.cycle()),
            increment: sum.sum.shape().reset_to(0).delay(1),
            sum,
            total: number(increment_bits + 1).wire(),
            low: number(low_bits).reset_to(0).register(),
            high: number(bits - low_bits).reset_to(0).delay(1),
            shown: count.register(),
            low_bits: low_bits.into(),
            low_ceiling: ceiling(low_bits),
            high_ceiling: ceiling(bits - low_bits),
            ..Self::default()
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

        self.total.next = self.low.q.val() * !self.reading.clear.val() + self.increment.q.val();
        self.carries.next = (self.total.val() >> self.low_bits.val()).any();
        self.is_full.next = self.high.q.val() == self.high_ceiling.val();
        self.low.d.next =
            self.total.val() | (self.low_ceiling.val() * (self.carries.val() & self.is_full.val()));
        self.high.clear.next = self.reading.clear.val();
        self.high.enable.next = self.carries.val() & !self.is_full.val();
        self.high.d.next = self.high.q.val() + 1;
        if self.reading.snapshot.val() {
            self.shown.d.next = (self.high.q.val() << self.low_bits.val()) | self.low.q.val();
        }
        self.value.next = self.shown.q.val();
    }
}
