//! The solver's lengths, and the verdicts that follow from them.

use super::records::Events;
use crate::codec::framing::status::Verdicts;
use crate::codec::prelude::*;

/// Decides which steps of the solver swap, and whether a word's locator has as many roots as it should.
///
/// `value` is the accumulator as it would be on a port. After a frame's last word, `verdicts` has those of all its
/// words. Latency one cycle, an event every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Judge {
    pub events: Events<In>,
    pub nonzero: Flag<In>,
    pub value: Wire<In>,
    pub swap: Flag<Out>,
    pub verdicts: Verdicts<Out>,
    /// The steps taken and the erasures, less twice the locator's length, with a sign.
    slack: Delay<Wire>,
    /// The locator's length, less the roots found.
    missing: Delay<Wire>,
    swapped: Delay<Flag>,
    symbols: Delay<Wire>,
    bits: Delay<Wire>,
    judged: Delay<Verdicts>,
    too_long: Flag<Local>,
    ones: Wire<Local>,
    sign: Const<Number>,
    minus_one: Const<Number>,
    counted_bits: Const<Number>,
    last_word: Const<Number>,
}

impl Judge {
    pub fn new(word: &WordFormat, events: &Events, most: MostChanges) -> Self {
        let (m, length_bits) = (word.code.m(), bits_for(word.code.parity()));
        let (verdicts, counted_bits) = (Verdicts::new(word.turns, most), if most.bits > 0 { m } else { 0 });
        Self {
            events: events.wire(),
            value: number(m).wire(),
            verdicts: verdicts.wire(),
            slack: number(length_bits + 1).delay(1),
            missing: number(length_bits).delay(1),
            symbols: most.symbol_count().delay(1),
            bits: most.bit_count().delay(1),
            judged: verdicts.delay(1),
            ones: number(bits_for(counted_bits)).wire(),
            sign: length_bits.into(),
            minus_one: ((2 << length_bits) - 1).into(),
            counted_bits: counted_bits.into(),
            last_word: (word.turns - 1).into(),
            ..Self::default()
        }
    }
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        self.too_long.next = self.slack.q.val().get_bit(self.sign.index());
        self.swap.next = self.swapped.q.val();
        self.swapped.enable.next = self.events.discrepancy.val();
        self.swapped.d.next = self.nonzero.val() & !self.too_long.val();
        self.slack.clear.next = self.events.begin.val();
        self.slack.enable.next = self.events.discrepancy.val();
        self.slack.d.next = self.slack.q.val() + 1;
        if self.swapped.d.val() {
            self.slack.d.next = self.slack.q.val() ^ self.minus_one.val();
        }

        // A swap lengthens the locator by the slack and one. So does an erasure, which finds no slack.
        self.missing.clear.next = self.events.begin.val();
        self.missing.enable.next = self.events.root.val()
            | self.events.erasure.val()
            | (self.events.discrepancy.val() & self.swapped.d.val());
        self.missing.d.next = self.missing.q.val()
            + ((self.slack.q.val() + 1) | (self.minus_one.val() * self.events.root.val()));

        self.symbols.clear.next = self.events.begin.val();
        self.symbols.enable.next = self.events.error.val() & self.nonzero.val();
        self.symbols.d.next = self.symbols.q.val() + 1;
        self.ones.next = 0.into();
        for bit in 0..self.counted_bits.index() {
            self.ones.next = self.ones.val() + self.value.val().get_bit(bit);
        }
        self.bits.clear.next = self.events.begin.val();
        self.bits.enable.next = self.events.error.val();
        self.bits.d.next = self.bits.q.val() + self.ones.val();

        self.judged.enable.next = self.events.end.val();
        self.judged.d.failed.next = self.judged.q.failed.val() >> 1;
        self.judged.d.symbols.next = self.judged.q.symbols.val() >> 1;
        self.judged.d.bits.next = self.judged.q.bits.val() >> 1;
        self.judged.d.failed[self.last_word.index()].next =
            (self.too_long.val() | self.missing.q.val().any()).into();
        self.judged.d.symbols[self.last_word.index()].next = self.symbols.q.val();
        self.judged.d.bits[self.last_word.index()].next = self.bits.q.val();
        Verdicts::join(&self.judged.q, &mut self.verdicts);
    }
}
