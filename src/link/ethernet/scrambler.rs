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
    /// The last payload on the line, and then this one.
    line: Bus<Local>,
    last: Delay<Bus>,
    result: Delay<Block66>,
    halves: Bus<Local>,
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
            line: lanes(4, 32).wire(),
            last: lanes(2, 32).reset_to(0).delay(1),
            result: Block66::new().cleared_by_reset().delay(1),
            halves: lanes(2, 32).wire(),
            scrambles: scrambles.into(),
        }
    }
}

impl Logic for SelfSynchronisingScrambler {
    #[hdl_gen]
    fn update(&mut self) {
        self.line.next = self.last.q.val();
        self.halves[0].next = self.d.low.val();
        self.halves[1].next = self.d.high.val();
        for half in 0..2 {
            self.line[half + 2].next = self.halves[half].val();
            // The bits that lie 39 and 58 before these 32.
            self.halves[half].next = self.halves[half].val()
                ^ ((self.line[half].val() >> 25) | (self.line[half + 1].val() << 7))
                ^ ((self.line[half].val() >> 6) | (self.line[half + 1].val() << 26));
            if self.scrambles.val() {
                self.line[half + 2].next = self.halves[half].val();
            }
        }
        self.last.enable.next = self.step.val();
        self.last.d.next = self.line.val() >> 2;
        self.result.enable.next = self.step.val();
        self.result.d.header.next = self.d.header.val();
        self.result.d.low.next = self.halves[0].val();
        self.result.d.high.next = self.halves[1].val();
        Block66::join(&self.result.q, &mut self.q);
    }
}
