//! From the host's symbols to the decoder's beats.

use super::protocol::{ERASED_BIT, VALUE_BITS};
use crate::hdl::prelude::*;

record! {
    /// A beat for the decoder. `keep` marks its filled lanes, and `erased` their flags.
    pub struct Feed {
        valid: Flag,
        last: Flag,
        data: Bus,
        erased: Bus,
        keep: Bus,
    }
}

impl Feed {
    pub fn new(lane_count: usize, m: usize) -> Self {
        let flags = lanes(lane_count, 1);
        Self { data: lanes(lane_count, m), erased: flags.clone(), keep: flags, ..Self::default() }
    }
}

/// Gathers each `value` that is `heard` into the next lane.
///
/// The `feed` is valid for the one cycle in which the next value or the `end` comes, since only then is it known
/// whether it was the last.
#[derive(LogicBlock, Default, Documented)]
pub struct Packer {
    pub reset: Flag<In>,
    pub value: Wire<In>,
    pub heard: Flag<In>,
    pub end: Flag<In>,
    pub feed: Feed<Out>,
    symbol: Wire<Local>,
    lane: Counter,
    symbols: Regs,
    flags: Regs,
    filled: Regs,
    erased_bit: Const<Number>,
}

impl Packer {
    pub fn new(lane_count: usize, m: usize) -> Self {
        let feed = Feed::new(lane_count, m);
        Self {
            value: number(VALUE_BITS).wire(),
            feed: feed.wire(),
            symbol: number(m).wire(),
            lane: Counter::new(lane_count),
            symbols: feed.data.register(),
            flags: feed.erased.register(),
            filled: feed.keep.register(),
            erased_bit: ERASED_BIT.into(),
            ..Self::default()
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        self.feed.data.next = self.symbols.q.val();
        self.feed.erased.next = self.flags.q.val();
        self.feed.keep.next = self.filled.q.val();
        self.feed.last.next = self.end.val();
        self.feed.valid.next = (self.end.val() & self.filled.q[0].val().any())
            | (self.heard.val() & self.filled.q[self.feed.data.len() - 1].val().any());

        self.lane.clear.next = self.reset.val();
        self.lane.step.next = self.heard.val();
        self.symbol.next = self.value.val();
        if self.feed.valid.val() {
            self.filled.d.next = 0.into();
        }
        for i in 0..self.feed.data.len() {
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
