//! The scrambler of clause 49, 1 + x^39 + x^58. Its state is the line's own last bits, so both ends agree without a start.

use super::records::Block66;
use crate::hdl::prelude::*;

/// Scrambles or descrambles the payload of `d`, and passes its header. The state moves on in each `step`.
///
/// Latency one cycle, a block every cycle.
#[derive(LogicBlock, Documented)]
pub struct SelfSynchronisingScrambler {
    pub step: Flag<In>,
    pub d: Block66<In>,
    pub q: Block66<Out>,
    /// The last payload on the line, and this one's low half there.
    last: Delay<Bus>,
    low_on_line: Wire<Local>,
    result: Delay<Block66>,
    scrambles: Const<bool>,
}

impl SelfSynchronisingScrambler {
    pub fn scrambler() -> Self {
        Self::new(true)
    }

    pub fn descrambler() -> Self {
        Self::new(false)
    }

    fn new(scrambles: bool) -> Self {
        Self {
            step: flag().wire(),
            d: Block66::new().wire(),
            q: Block66::new().wire(),
            last: lanes(2, 32).reset_to(0).delay(1),
            result: Block66::new().cleared_by_reset().delay(1),
            low_on_line: number(32).wire(),
            scrambles: scrambles.into(),
        }
    }
}

impl Logic for SelfSynchronisingScrambler {
    #[hdl_gen]
    fn update(&mut self) {
        // Each half is XORed with the bits that lie 39 and 58 before its own on the line.
        self.result.d.low.next = self.d.low.val()
            ^ ((self.last.q[0].val() >> 25) | (self.last.q[1].val() << 7))
            ^ ((self.last.q[0].val() >> 6) | (self.last.q[1].val() << 26));
        self.low_on_line.next = self.d.low.val();
        if self.scrambles.val() {
            self.low_on_line.next = self.result.d.low.val();
        }
        self.result.d.high.next = self.d.high.val()
            ^ ((self.last.q[1].val() >> 25) | (self.low_on_line.val() << 7))
            ^ ((self.last.q[1].val() >> 6) | (self.low_on_line.val() << 26));
        self.last.d[0].next = self.low_on_line.val();
        self.last.d[1].next = self.d.high.val();
        if self.scrambles.val() {
            self.last.d[1].next = self.result.d.high.val();
        }
        self.last.enable.next = self.step.val();
        self.result.enable.next = self.step.val();
        self.result.d.header.next = self.d.header.val();
        Block66::join(&self.result.q, &mut self.q);
    }
}
