//! What the self-test has seen.

use super::comparator::Finding;
use super::long_counter::LongCounter;
use super::protocol::{COUNTERS, LIMBS, LIVE_VALUES, VALUE_BITS};
use crate::hdl::prelude::*;

/// Counts the comparator's findings, and the cycles in which the test is `running`.
///
/// `values` is the live part of a status: `errors`, whether the decoder `stalled`, and the counters. `fail`
/// is set from the first bad frame or stall until `clear`, and `pass` from the first frame until `fail`.
/// Both follow by one cycle. It takes a finding every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Scoreboard {
    pub clear: Flag<In>,
    pub errors: Wire<In>,
    pub running: Flag<In>,
    pub stalled: Flag<In>,
    pub finding: Finding<In>,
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
            errors: number(VALUE_BITS).wire(),
            finding: Finding::new(count_bits).wire(),
            values: lanes(LIVE_VALUES, VALUE_BITS).wire(),
            counters: amounts.map(LongCounter::new).into(),
            limbs: LIMBS.into(),
            ..Self::default()
        }
    }
}

impl Logic for Scoreboard {
    #[hdl_gen]
    fn update(&mut self) {
        self.counters[0].amount.next = self.running.val().into();
        self.counters[1].amount.next = self.finding.done.val().into();
        self.counters[2].amount.next = self.finding.corrected.val();
        self.counters[3].amount.next = self.finding.flagged.val().into();
        self.counters[4].amount.next = self.finding.wrong.val().into();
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
        self.has_run.d.next = (self.has_run.q.val() | self.finding.done.val()) & !self.clear.val();
        self.has_failed.d.next =
            (self.fail.val() | self.stalled.val() | self.finding.flagged.val() | self.finding.wrong.val())
                & !self.clear.val();
    }
}
