//! How near the line is to a marker, at every bit.

use crate::hdl::prelude::*;
use crate::link::marker::Marker;

/// Counts the wrong digits of the marker that would end at each bit of a beat.
///
/// Lane i of `digits` is the four bits that end at bit i. The outputs say, for each bit, which of the marker's
/// tolerances the count is within. A digit is tested as it arrives, and the answer waits for the marker's end. Equal
/// digits so share their test once synthesis has merged the registers. Latency three cycles, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Correlator {
    pub valid: Flag<In>,
    pub digits: Bus<In>,
    pub clear: Bus<Out>,
    pub faint: Bus<Out>,
    pub expected: Bus<Out>,
    /// For each digit from the last one back, where it was wrong. Lane 0 is the oldest.
    wrong: Vec<Delay<Bus>>,
    /// For each group of digits, counts that stop at 3.
    counts: Vec<Delay<Bus>>,
    /// As many ones as there are wrong digits.
    total: Wire<Local>,
    within: Vec<Delay<Bus>>,
    values: Const<Lanes>,
    tolerances: Const<Lanes>,
    width: Const<Number>,
    group: Const<Number>,
}

impl Correlator {
    pub fn new(marker: Marker, inverted: bool, digits: &Bus) -> Self {
        let (width, tolerances) = (digits.lanes(), marker.tolerances());
        let bits = if inverted { !marker.value() } else { marker.value() };
        let values: Vec<u32> = (0..marker.digits()).map(|age| (bits >> (4 * age)) as u32 & 0xf).collect();
        // A reset leaves what a line of zeros would.
        let wrong =
            |(age, &value): (usize, &u32)| lanes(4 * age + width, 1).reset_to((value != 0).into()).delay(1);
        let flags = lanes(width, 1).beside(digits).after(2);
        Self {
            valid: flag().wire(),
            digits: digits.wire(),
            clear: flags.after(1).wire(),
            faint: flags.after(1).wire(),
            expected: flags.after(1).wire(),
            wrong: values.iter().enumerate().map(wrong).collect(),
            counts: values.chunks(Marker::GROUP).map(|_| lanes(width, 2).delay(1)).collect(),
            total: number(tolerances.expected + 1).wire(),
            within: (0..3).map(|_| flags.delay(1)).collect(),
            values: values.into_iter().collect(),
            tolerances: [tolerances.clear, tolerances.faint, tolerances.expected]
                .map(|most| 1u32 << most)
                .into_iter()
                .collect(),
            width: width.into(),
            group: Marker::GROUP.into(),
        }
    }
}

impl Logic for Correlator {
    #[hdl_gen]
    fn update(&mut self) {
        for g in 0..self.counts.len() {
            self.counts[g].d.next = 0.into();
        }
        for age in 0..self.wrong.len() {
            self.wrong[age].enable.next = self.valid.val();
            self.wrong[age].d.next = self.wrong[age].q.val() >> self.width.val();
            for i in 0..self.width.index() {
                self.wrong[age].d[4 * age + i].next = (self.digits[i].val() != self.values[age].val()).into();
                if self.wrong[age].q[i].val().any() & (self.counts[age / self.group.index()].d[i].val() != 3)
                {
                    self.counts[age / self.group.index()].d[i].next =
                        self.counts[age / self.group.index()].d[i].val() + 1;
                }
            }
        }
        for i in 0..self.width.index() {
            self.total.next = 0.into();
            for g in 0..self.counts.len() {
                if self.counts[g].q[i].val().get_bit(0) {
                    self.total.next = (self.total.val() << 1) | 1;
                }
                if self.counts[g].q[i].val().get_bit(1) {
                    self.total.next = (self.total.val() << 2) | 3;
                }
            }
            for grade in 0..self.within.len() {
                self.within[grade].d[i].next =
                    (!(self.total.val() & self.tolerances[grade].val()).any()).into();
            }
        }
        self.clear.next = self.within[0].q.val();
        self.faint.next = self.within[1].q.val();
        self.expected.next = self.within[2].q.val();
    }
}
