//! What the self-test has seen.

use super::long_counter::LongCounter;
use super::protocol::{COUNTERS, LIMBS, LIVE_VALUES, VALUE_BITS};
use crate::hdl::prelude::*;

/// Counts the comparator's verdicts, and the cycles in which the test is `running`.
///
/// `values` is the live part of a status: `errors`, whether the decoder `stalled`, and the counters. `fail`
/// is set from the first bad frame or stall until `clear`, and `pass` from the first frame until `fail`.
/// Both follow by one cycle. It takes a verdict every cycle.
#[derive(LogicBlock, Documented)]
pub struct Scoreboard {
    pub clear: Flag<In>,
    pub errors: Wire<In>,
    pub running: Flag<In>,
    pub stalled: Flag<In>,
    pub done: Flag<In>,
    pub corrected: Wire<In>,
    pub flagged: Flag<In>,
    pub wrong: Flag<In>,
    pub values: Bus<Out>,
    pub pass: Flag<Out>,
    pub fail: Flag<Out>,
    counters: Vec<LongCounter>,
    has_stalled: FlagReg,
    has_failed: FlagReg,
    has_run: FlagReg,
    limbs: Const<Number>,
}

impl Scoreboard {
    pub fn new(count_bits: usize) -> Self {
        let amounts: [usize; COUNTERS] = [1, 1, count_bits, 1, 1];
        Self {
            clear: flag().wire(),
            errors: number(VALUE_BITS).wire(),
            running: flag().wire(),
            stalled: flag().wire(),
            done: flag().wire(),
            corrected: number(count_bits).wire(),
            flagged: flag().wire(),
            wrong: flag().wire(),
            values: lanes(LIVE_VALUES, VALUE_BITS).wire(),
            pass: flag().wire(),
            fail: flag().wire(),
            counters: amounts.map(LongCounter::new).into(),
            has_stalled: flag().register(),
            has_failed: flag().register(),
            has_run: flag().register(),
            limbs: LIMBS.into(),
        }
    }
}

impl Logic for Scoreboard {
    #[hdl_gen]
    fn update(&mut self) {
        self.counters[0].amount.next = self.running.val().into();
        self.counters[1].amount.next = self.done.val().into();
        self.counters[2].amount.next = self.corrected.val();
        self.counters[3].amount.next = self.flagged.val().into();
        self.counters[4].amount.next = self.wrong.val().into();
        self.values[0].next = self.errors.val();
        self.values[1].next = self.has_stalled.q.val().into();
        for i in 0..self.counters.len() {
            self.counters[i].clear.next = self.clear.val();
            for j in 0..self.limbs.index() {
                self.values[2 + i * self.limbs.index() + j].next = self.counters[i].limbs[j].val();
            }
        }

        self.fail.next = self.has_failed.q.val();
        self.pass.next = self.has_run.q.val() & !self.fail.val();
        self.has_stalled.d.next = (self.has_stalled.q.val() | self.stalled.val()) & !self.clear.val();
        self.has_run.d.next = (self.has_run.q.val() | self.done.val()) & !self.clear.val();
        self.has_failed.d.next =
            (self.fail.val() | self.stalled.val() | self.flagged.val() | self.wrong.val())
                & !self.clear.val();
    }
}
