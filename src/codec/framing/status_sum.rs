//! The status of a frame whose words are decoded a turn at a time.

use super::status::{Status, FLAG_BITS};
use crate::hdl::prelude::*;

/// Adds the status of each `turn` that is `valid` to those before it. `closing` marks a frame's last turn.
///
/// `status` includes the present turn, and says only that it is `misframed` if it is. No latency, a turn every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct StatusSum {
    pub valid: Flag<In>,
    pub closing: Flag<In>,
    pub misframed: Flag<In>,
    pub turn: Status<In>,
    pub status: Status<Out>,
    /// These four hold the status of the frame's earlier turns.
    count: Delay<Wire>,
    failed: Delay<Strobe>,
    words: Delay<Bus>,
    bits: Delay<Bus>,
    earlier_words: Const<Number>,
    engines: Const<Number>,
    flag_bits: Const<Number>,
}

impl StatusSum {
    /// A `status` may have no lanes for its words.
    pub fn new(turn: &Status, status: &Status, depth: usize) -> Self {
        let earlier = |words: &Bus| fields(words.widths().skip(turn.words.lanes())).delay(1);
        Self {
            turn: turn.wire(),
            status: status.wire(),
            count: number(status.frame.bits() - FLAG_BITS).reset_to(0).delay(1),
            words: earlier(&status.words),
            bits: earlier(&status.bits),
            earlier_words: (depth - turn.words.lanes()).into(),
            engines: turn.words.lanes().into(),
            flag_bits: FLAG_BITS.into(),
            ..Self::default()
        }
    }
}

impl Logic for StatusSum {
    #[hdl_gen]
    fn update(&mut self) {
        self.count.enable.next = self.valid.val();
        self.count.clear.next = self.closing.val();
        self.count.d.next = self.count.q.val() + (self.turn.frame.val() >> self.flag_bits.val());
        self.failed.enable.next = self.valid.val();
        self.failed.clear.next = self.closing.val();
        self.failed.d.next = self.failed.q.val() | self.turn.frame.val().get_bit(0);
        self.status.frame.next = (self.count.d.val() << self.flag_bits.val()) | self.failed.d.val();

        self.status.words.next = self.words.q.val() | (self.turn.words.val() << self.earlier_words.val());
        self.words.enable.next = self.valid.val();
        self.words.d.next = self.status.words.val() >> self.engines.val();
        self.status.bits.next = self.bits.q.val() | (self.turn.bits.val() << self.earlier_words.val());
        self.bits.enable.next = self.valid.val();
        self.bits.d.next = self.status.bits.val() >> self.engines.val();
        if self.misframed.val() {
            self.status.frame.next = 0b11.into();
            for i in 0..self.status.words.len() {
                self.status.words[i].next = 0b11.into();
            }
        }
    }
}
