//! Judging an alignment by how fast the best path's metric grows.

use super::records::{metric, Progress};
use super::search::{Search, CHECK_PAIRS, FRACTION_BITS, SILENCE};
use crate::hdl::prelude::*;

record! {
    /// What travels beside a step.
    struct Labels {
        valid: Flag,
        restart: Flag,
        checkpoint: Flag,
    }
}

/// Keeps the score of a [`Search`], and says at each checkpoint whether the alignment `is_doubted`.
///
/// State 0 stands in for the best state, whose metric it follows closely. Latency five cycles, a step every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Monitor {
    pub progress: Progress<In>,
    pub is_doubted: Flag<Out>,
    last_metric: Delay<Wire>,
    /// With its sign bit flipped, which adds half of its range.
    growth: Delay<Wire>,
    magnitudes: Delay<Wire>,
    allowance: Delay<Wire>,
    change: Delay<Wire>,
    labels: Delay<Labels>,
    score: Reg,
    checking: Delay<Strobe>,
    doubted: Register<Strobe>,
    half_range: Const<Number>,
    fraction_bits: Const<Number>,
    /// The magnitudes are shifted by each bit that is set in the share.
    share: Const<Number>,
    shifts: Const<Lanes>,
    silence: Const<Number>,
    sign: Const<Number>,
    limit: Const<Number>,
}

impl Monitor {
    pub fn new(search: &Search) -> Self {
        let (metric, largest) = (metric(&search.code), 2 * search.code.largest());
        // Past its limit, the score can grow until the next check and for half as long again.
        let score = number(1 + bits_for(search.limit + ((4 * CHECK_PAIRS * largest) << FRACTION_BITS)));
        Self {
            progress: Progress::new(&search.code).wire(),
            last_metric: metric.reset_to(0).delay(1),
            growth: metric.delay(2),
            magnitudes: number(bits_for(largest)).delay(1),
            allowance: number(bits_for(SILENCE + largest * search.share)).delay(1),
            change: score.delay(1),
            labels: Labels { valid: strobe(), restart: flag(), checkpoint: flag() }.delay(3),
            score: score.reset_to(0).register(),
            half_range: (1 << (metric.bits() - 1)).into(),
            fraction_bits: FRACTION_BITS.into(),
            share: search.share.into(),
            shifts: (0..FRACTION_BITS as u32).collect(),
            silence: SILENCE.into(),
            sign: (score.bits() - 1).into(),
            limit: search.limit.into(),
            ..Self::default()
        }
    }
}

impl Logic for Monitor {
    #[hdl_gen]
    fn update(&mut self) {
        self.last_metric.enable.next = self.progress.valid.val();
        self.last_metric.d.next = self.progress.metric.val();
        self.growth.d.next = (self.progress.metric.val() - self.last_metric.q.val()) ^ self.half_range.val();
        self.magnitudes.d.next =
            (self.progress.branch.values[0].val() >> 1) + (self.progress.branch.values[1].val() >> 1);
        self.labels.d.valid.next = self.progress.valid.val();
        self.labels.d.restart.next = self.progress.branch.restart.val();
        self.labels.d.checkpoint.next = self.progress.branch.checkpoint.val();

        // Every step is charged for silence, and gets that back if it had a signal.
        self.allowance.d.next = self.silence.val() * self.magnitudes.q.val().any();
        for bit in 0..self.fraction_bits.index() {
            if self.share.val().get_bit(bit) {
                self.allowance.d.next =
                    self.allowance.d.val() + (self.magnitudes.q.val() << self.shifts[bit].val());
            }
        }
        self.change.d.next = (((self.growth.q.val() - self.half_range.val()) << self.fraction_bits.val())
            | self.silence.val())
            - self.allowance.q.val();
        if self.labels.q.valid.val() {
            self.score.d.next = self.score.q.val()
                * !(self.labels.q.restart.val() | (self.score.q.val() >> self.sign.val()).any())
                + self.change.q.val();
        }
        self.checking.d.next = self.labels.q.valid.val() & self.labels.q.checkpoint.val();
        if self.checking.q.val() {
            self.doubted.d.next =
                !(self.score.q.val() >> self.sign.val()).any() & (self.score.q.val() >= self.limit.val());
        }
        self.is_doubted.next = self.doubted.q.val();
    }
}
