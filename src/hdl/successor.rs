//! Counting without an adder.

use super::prelude::*;

/// `next_value` follows `value` in the order of a shift register with feedback, which takes one LUT at any width.
///
/// From zero, that order visits every value but one. It serves counts that are only compared for equality, and the
/// addresses of a ring. No latency.
#[derive(LogicBlock, Default)]
pub struct Successor {
    pub value: Wire<In>,
    pub next_value: Wire<Out>,
    feedback: Flag<Local>,
    taps: Const<Number>,
    bits: Const<Number>,
}

impl Successor {
    /// For a count with at least so many `values`.
    pub fn new(values: usize) -> Self {
        let bits = bits_for(values).max(2);
        let is_maximal =
            |&taps: &u32| order(taps, bits).skip(1).position(|value| value == 0) == Some((1 << bits) - 2);
        // The top bit is a tap, and one or three others.
        let with =
            |count: u32| (1u32 << (bits - 1)..1 << bits).filter(move |taps| taps.count_ones() == count);
        let taps = with(2)
            .chain(with(4))
            .find(is_maximal)
            .expect("each width has a primitive polynomial of five terms");
        Self::with_taps(taps, bits)
    }

    /// One that adds 1 after all, for a count that visits every value or takes part in sums.
    pub fn binary(values: usize) -> Self {
        Self::with_taps(0, index_bits(values))
    }

    fn with_taps(taps: u32, bits: usize) -> Self {
        Self {
            value: number(bits).wire(),
            next_value: number(bits).wire(),
            feedback: flag().wire(),
            taps: (taps as usize).into(),
            bits: bits.into(),
        }
    }

    /// The value so many `steps` from zero.
    pub fn after(&self, steps: usize) -> usize {
        order(self.taps.val().0, self.bits.index()).nth(steps).unwrap_or_default() as usize
    }
}

fn order(taps: u32, bits: usize) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(0), move |value: &u32| {
        Some((value << 1 | !(value & taps).count_ones() & 1) & ((1 << bits) - 1))
    })
}

impl Logic for Successor {
    #[hdl_gen]
    fn update(&mut self) {
        self.feedback.next = true;
        for bit in 0..self.bits.index() {
            if self.taps.val().get_bit(bit) {
                self.feedback.next = self.feedback.val() ^ self.value.val().get_bit(bit);
            }
        }
        if self.taps.val().any() {
            self.next_value.next = (self.value.val() << 1) | self.feedback.val();
        } else {
            self.next_value.next = self.value.val() + 1;
        }
    }
}

/// Marks the `last` of each `period` steps. It takes fewer LUTs than a [`Counter`], and shows no value.
///
/// A reset starts a period. So does `clear`, which wins over `step` and may be left open. `last` is a register.
#[derive(LogicBlock, Default)]
pub struct PeriodCounter {
    pub clear: Flag<In>,
    pub step: Flag<In>,
    pub last: Flag<Out>,
    count: Delay<Wire>,
    successor: Successor,
    ending: Delay<Strobe>,
    last_but_one: Const<Number>,
    period: Const<Number>,
}

impl PeriodCounter {
    pub fn new(period: usize) -> Self {
        let successor = Successor::new(period);
        Self {
            clear: flag().tied(false),
            count: successor.value.shape().reset_to(0).delay(1),
            last_but_one: successor.after(period.saturating_sub(2)).into(),
            successor,
            period: period.into(),
            ..Self::default()
        }
    }
}

impl Logic for PeriodCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.last.next = self.ending.q.val() | (self.period.val() == 1);
        self.successor.value.next = self.count.q.val();
        self.count.clear.next = self.clear.val() | (self.step.val() & self.last.val());
        self.count.enable.next = self.step.val();
        self.count.d.next = self.successor.next_value.val();
        self.ending.clear.next = self.clear.val();
        self.ending.enable.next = self.step.val();
        self.ending.d.next = self.count.q.val() == self.last_but_one.val();
    }
}
