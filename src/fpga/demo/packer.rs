//! From the host's symbols to the decoder's beats.

use super::protocol::{ERASED_BIT, VALUE_BITS};
use crate::hdl::prelude::*;

/// Gathers each `value` that is `heard` into the next lane.
///
/// A beat is `valid` for the one cycle in which the next value or the `end` comes, since only then is it known
/// whether it was the last. `keep` marks its filled lanes, and `erased` their flags.
#[derive(LogicBlock, Documented)]
pub struct Packer {
    pub reset: Flag<In>,
    pub value: Wire<In>,
    pub heard: Flag<In>,
    pub end: Flag<In>,
    pub data: Bus<Out>,
    pub erased: Bus<Out>,
    pub keep: Bus<Out>,
    pub valid: Flag<Out>,
    symbol: Wire<Local>,
    lane: Counter,
    symbols: Regs,
    flags: Regs,
    filled: Regs,
    erased_bit: Const<Number>,
}

impl Packer {
    pub fn new(lane_count: usize, m: usize) -> Self {
        let (beat, flags) = (lanes(lane_count, m), lanes(lane_count, 1));
        Self {
            reset: flag().wire(),
            value: number(VALUE_BITS).wire(),
            heard: flag().wire(),
            end: flag().wire(),
            data: beat.wire(),
            erased: flags.wire(),
            keep: flags.wire(),
            valid: flag().wire(),
            symbol: number(m).wire(),
            lane: Counter::new(lane_count),
            symbols: beat.register(),
            flags: flags.register(),
            filled: flags.register(),
            erased_bit: ERASED_BIT.into(),
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        self.data.next = self.symbols.q.val();
        self.erased.next = self.flags.q.val();
        self.keep.next = self.filled.q.val();
        self.valid.next = (self.end.val() & self.filled.q[0].val().any())
            | (self.heard.val() & self.filled.q[self.data.len() - 1].val().any());

        self.lane.clear.next = self.reset.val();
        self.lane.step.next = self.heard.val();
        self.symbol.next = self.value.val();
        if self.valid.val() {
            self.filled.d.next = 0.into();
        }
        for i in 0..self.data.len() {
            if self.heard.val() & (self.lane.value.val() == i) {
                self.symbols.d[i].next = self.symbol.val();
                self.flags.d[i].next = self.value.val() >> self.erased_bit.val();
                self.filled.d[i].next = 1.into();
            }
        }
        if self.reset.val() {
            self.filled.d.next = 0.into();
        }
    }
}
