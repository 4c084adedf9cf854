//! Link statistics.

use super::meter::{Meter, Reading};
use super::status::{Status, FLAG_BITS};
use crate::codec::prelude::*;

/// The width of a count, unless a narrower one is asked for.
pub const COUNTER_BITS: usize = 32;

record! {
    /// Bin `i` of `histogram` counts the good words with `i` symbols changed.
    pub struct Counts {
        words: Wire,
        failed_words: Wire,
        corrected_words: Wire,
        corrected_symbols: Wire,
        corrected_bits: Wire,
        histogram: Bus,
    }
}

impl Counts {
    /// Counts of so many `bits`. A core that `corrects` has them all.
    pub fn new(bits: usize, corrects: bool, bins: usize) -> Self {
        let repairs = number(bits).only_if(corrects);
        Self {
            words: number(bits),
            failed_words: number(bits),
            corrected_words: repairs.clone(),
            corrected_symbols: repairs.clone(),
            corrected_bits: repairs,
            histogram: lanes(bins, bits).only_if(corrects && bits > 0),
        }
    }
}

/// Counts words by their verdicts.
///
/// `frame` marks a cycle in which `status` is a frame's. Each count is a [`Meter`]. A frame is in the counts at most
/// four cycles later. A frame every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Counters {
    pub reading: Reading<In>,
    pub frame: Flag<In>,
    pub status: Status<In>,
    pub counts: Counts<Out>,
    good: Flag<Local>,
    changed: Wire<Local>,
    values: Bus<Local>,
    seen: Delay<Strobe>,
    seen_status: Delay<Status>,
    /// In the order of the counts.
    meter: Vec<Sub<Meter>>,
    flag_bits: Const<Number>,
}

impl Counters {
    pub fn new(counts: &Counts, status: &Status, most: MostChanges) -> Self {
        let largest = [1, 1, 1, most.symbols, most.bits].into_iter().chain(vec![1; counts.histogram.lanes()]);
        let bits = counts.words.bits().max(1);
        let meter = |largest: usize| Meter::new(status.words.lanes(), largest, bits).into();
        Self {
            status: status.wire(),
            counts: counts.wire(),
            changed: most.symbol_count().wire(),
            values: lanes(counts.packed().lanes(), bits).wire(),
            seen_status: status.delay(1),
            meter: largest.map(meter).collect(),
            flag_bits: FLAG_BITS.into(),
            ..Self::default()
        }
    }
}

impl Logic for Counters {
    #[hdl_gen]
    fn update(&mut self) {
        self.seen.d.next = self.frame.val();
        Status::join(&self.status, &mut self.seen_status.d);
        for i in 0..self.status.words.len() {
            self.good.next = !self.seen_status.q.words[i].val().get_bit(0);
            self.changed.next = self.seen_status.q.words[i].val() >> self.flag_bits.val();
            self.meter[0].events[i].next = 1.into();
            self.meter[1].events[i].next = (!self.good.val()).into();
            self.meter[2].events[i].next = self.changed.val().any().into();
            self.meter[3].events[i].next = self.changed.val();
            self.meter[4].events[i].next = self.seen_status.q.bits[i].val() * self.good.val();
            for bin in 0..self.counts.histogram.len() {
                self.meter[5 + bin].events[i].next = (self.good.val() & (self.changed.val() == bin)).into();
            }
        }
        for i in 0..self.meter.len() {
            Reading::join(&self.reading, &mut self.meter[i].reading);
            self.meter[i].valid.next = self.seen.q.val();
            self.values[i].next = self.meter[i].value.val();
        }
        Unpacked::join(&self.values, &mut self.counts);
    }
}
