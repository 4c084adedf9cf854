//! From the beats of a line to pairs of soft values.

use super::code::InnerCode;
use super::records::Pair;
use crate::hdl::prelude::*;

/// Turns values in two's complement into hard bits and magnitudes, and passes them on two at a time.
///
/// Latency one cycle from a pair's second value, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Pairer {
    pub beats: Stream<Bus, In>,
    pub pairs: Stream<Pair, Out>,
    magnitude: Wire<Local>,
    converted: Bus<Local>,
    values: Delay<Bus>,
    has_first: FlagReg,
    whole: FlagReg,
    sign: Const<Number>,
    largest: Const<Number>,
    beat_values: Const<Number>,
}

impl Pairer {
    pub fn new(code: &InnerCode) -> Self {
        let pair = Pair::new(code);
        Self {
            beats: lanes(code.beat_values, code.soft_bits).stream(),
            pairs: pair.stream(),
            magnitude: number(code.soft_bits - 1).wire(),
            converted: lanes(code.beat_values, pair.values.bits() / 2).wire(),
            values: pair.values.delay(1),
            has_first: strobe().register(),
            whole: strobe().register(),
            sign: (code.soft_bits - 1).into(),
            largest: code.largest().into(),
            beat_values: code.beat_values.into(),
        }
    }
}

impl Logic for Pairer {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.converted.len() {
            self.magnitude.next = self.beats.payload[i].val();
            if self.sign.val() == 0 {
                self.converted[i].next = self.beats.payload[i].val() | 2;
            } else if !(self.beats.payload[i].val() >> self.sign.val()).any() {
                self.converted[i].next = (self.magnitude.val() << 1) | 1;
            } else {
                // Negated, but the lowest value has to make do with the largest magnitude.
                self.magnitude.next =
                    (self.magnitude.val() ^ self.largest.val()) + self.magnitude.val().any();
                self.converted[i].next = self.magnitude.val() << 1;
            }
        }
        self.beats.ready.next = !self.whole.q.val() | self.pairs.ready.val();
        self.values.enable.next = self.beats.valid.val() & self.beats.ready.val();
        self.values.d.next = self.converted.val();
        if self.beat_values.val() == 1 {
            self.values.d.next = (self.values.q.val() >> 1) | (self.converted.val() << 1);
        }
        self.has_first.d.next = self.has_first.q.val() ^ self.values.enable.val();
        if self.beats.ready.val() {
            self.whole.d.next =
                self.beats.valid.val() & (self.has_first.q.val() | (self.beat_values.val() == 2));
        }
        self.pairs.valid.next = self.whole.q.val();
        self.pairs.values.next = self.values.q.val();
        self.pairs.restart.next = false;
        self.pairs.checkpoint.next = false;
    }
}
