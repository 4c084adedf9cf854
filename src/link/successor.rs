//! Counting without an adder.

use crate::hdl::prelude::*;

/// `next_value` follows `value` in the order of a shift register with feedback, which takes one LUT at any width.
///
/// From zero, that order visits every value but one. It serves counts that are only compared for equality, and the
/// addresses of a ring. No latency.
#[derive(LogicBlock)]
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
        self.next_value.next = (self.value.val() << 1) | self.feedback.val();
    }
}
