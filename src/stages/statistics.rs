//! Link statistics.

use super::status::{Status, FLAG_BITS};
use super::Design;
use crate::hdl::prelude::*;

pub const COUNTER_BITS: usize = 32;

/// Counts words by their verdicts.
///
/// `frame` marks a cycle in which `words` and `bits` hold a frame's statuses and its counts of changed bits.
/// Each output is a [`Meter`], and bin `i` of `histogram` counts the good words with `i` symbols changed.
/// A frame is in the counts at most four cycles later. A frame every cycle.
#[derive(LogicBlock)]
pub struct Statistics {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub snapshot: Flag<In>,
    pub clear: Flag<In>,
    pub frame: Flag<In>,
    pub words: Bus<In>,
    pub bits: Bus<In>,
    pub total_words: Wire<Out>,
    pub failed_words: Wire<Out>,
    pub corrected_words: Wire<Out>,
    pub corrected_symbols: Wire<Out>,
    pub corrected_bits: Wire<Out>,
    pub histogram: Bus<Out>,
    good: Flag<Local>,
    changed: Wire<Local>,
    seen: Delay<bool>,
    seen_words: Regs,
    seen_bits: Regs,
    /// The five totals in the order of the outputs, then the bins.
    meter: Vec<Sub<Meter>>,
    flag_bits: Const<Word>,
}

impl Statistics {
    pub fn bins(design: &Design) -> usize {
        usize::from(design.counters && design.corrects) * (design.capacity() + 1)
    }

    pub fn new(design: &Design) -> Self {
        let (words, bits) =
            (Status::words_shape(design), lanes(design.interleave, design.bit_count().bits()));
        let (total, repairs) = (word(COUNTER_BITS), word(COUNTER_BITS * usize::from(design.corrects)));
        let largest =
            [1, 1, 1, design.capacity(), design.most_bits()].into_iter().chain(vec![1; Self::bins(design)]);
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            snapshot: flag().wire(),
            clear: flag().wire(),
            frame: flag().wire(),
            words: words.wire(),
            bits: bits.wire(),
            total_words: total.wire(),
            failed_words: total.wire(),
            corrected_words: repairs.wire(),
            corrected_symbols: repairs.wire(),
            corrected_bits: repairs.wire(),
            histogram: lanes(Self::bins(design), COUNTER_BITS).wire(),
            good: flag().wire(),
            changed: design.count().wire(),
            seen: flag().delay(1),
            seen_words: words.register(),
            seen_bits: bits.register(),
            meter: largest
                .map(|largest| Meter::new(design.interleave, largest, COUNTER_BITS).into())
                .collect(),
            flag_bits: FLAG_BITS.into(),
        }
    }
}

impl Logic for Statistics {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, seen, seen_words, seen_bits);
        self.seen.reset.next = self.reset.val();
        self.seen.d.next = self.frame.val();
        self.seen_words.d.next = self.words.val();
        self.seen_bits.d.next = self.bits.val();
        for i in 0..self.meter.len() {
            self.meter[i].clock.next = self.clock.val();
            self.meter[i].reset.next = self.reset.val();
            self.meter[i].snapshot.next = self.snapshot.val();
            self.meter[i].clear.next = self.clear.val();
            self.meter[i].valid.next = self.seen.q.val();
        }
        for i in 0..self.words.len() {
            self.good.next = !self.seen_words.q[i].val().get_bit(0);
            self.changed.next = self.seen_words.q[i].val() >> self.flag_bits.val();
            self.meter[0].events[i].next = 1.into();
            self.meter[1].events[i].next = (!self.good.val()).into();
            self.meter[2].events[i].next = self.changed.val().any().into();
            self.meter[3].events[i].next = self.changed.val();
            self.meter[4].events[i].next = self.seen_bits.q[i].val() * self.good.val();
            for bin in 0..self.histogram.len() {
                self.meter[5 + bin].events[i].next = (self.good.val() & (self.changed.val() == bin)).into();
            }
        }
        self.total_words.next = self.meter[0].value.val();
        self.failed_words.next = self.meter[1].value.val();
        self.corrected_words.next = self.meter[2].value.val();
        self.corrected_symbols.next = self.meter[3].value.val();
        self.corrected_bits.next = self.meter[4].value.val();
        for bin in 0..self.histogram.len() {
            self.histogram[bin].next = self.meter[5 + bin].value.val();
        }
    }
}

/// A counter that saturates. It adds the lanes of `events` in each cycle in which `valid` is set.
///
/// `snapshot` copies the count to `value`, which then holds still. `clear` restarts the count, and keeps
/// the events of that cycle: with both set, each event is in exactly one snapshot.
#[derive(LogicBlock)]
pub struct Meter {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub snapshot: Flag<In>,
    pub clear: Flag<In>,
    pub valid: Flag<In>,
    pub events: Bus<In>,
    pub value: Wire<Out>,
    sum: AdderTree,
    summed: Delay<bool>,
    increment: Reg,
    count: Reg,
    /// The top bit of the count a cycle ago. If it has fallen, the count wrapped.
    was_high: FlagReg,
    wrapped: FlagReg,
    saturated: Flag<Local>,
    shown: Reg,
    top_bit: Const<Word>,
    ceiling: Const<Word>,
}

impl Meter {
    /// A meter of `bits` bits, for `sources` numbers of up to `largest` each.
    pub fn new(sources: usize, largest: usize, bits: usize) -> Self {
        let increment = word(bits_for(sources * largest));
        assert!(increment.bits() < bits, "an increment must not jump over the top bit");
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            snapshot: flag().wire(),
            clear: flag().wire(),
            valid: flag().wire(),
            events: lanes(sources, bits_for(largest)).wire(),
            value: word(bits).wire(),
            sum: AdderTree::new(sources, largest),
            summed: flag().delay(AdderTree::latency(sources)),
            increment: increment.register(),
            count: word(bits).register(),
            was_high: flag().register(),
            wrapped: flag().register(),
            saturated: flag().wire(),
            shown: word(bits).register(),
            top_bit: (bits - 1).into(),
            ceiling: ((u32::MAX >> (32 - bits)) as usize).into(),
        }
    }
}

impl Logic for Meter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sum, summed, increment, count, was_high, wrapped);
        dff_setup!(self, clock, shown);
        self.sum.terms.next = self.events.val();
        self.summed.reset.next = self.reset.val();
        self.summed.d.next = self.valid.val();
        self.increment.d.next = self.sum.sum.val() * (self.summed.q.val() & !self.reset.val());

        self.saturated.next = self.wrapped.q.val()
            | (self.was_high.q.val() & !self.count.q.val().get_bit(self.top_bit.index()));
        self.count.d.next = self.count.q.val() * !self.clear.val() + self.increment.q.val();
        self.was_high.d.next = self.count.q.val().get_bit(self.top_bit.index()) & !self.clear.val();
        self.wrapped.d.next = self.saturated.val() & !self.clear.val();
        if self.snapshot.val() {
            self.shown.d.next = self.count.q.val() | (self.ceiling.val() * self.saturated.val());
        }
        if self.reset.val() {
            self.count.d.next = 0.into();
            self.was_high.d.next = false;
            self.wrapped.d.next = false;
            self.shown.d.next = 0.into();
        }
        self.value.next = self.shown.q.val();
    }
}
