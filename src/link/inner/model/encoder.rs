//! The convolutional encoder.

use crate::link::bits::LineBits;
use crate::link::inner::code::{InnerCode, InnerTaps, Sent};

pub struct InnerEncoder {
    taps: InnerTaps,
    pattern: std::iter::Cycle<std::vec::IntoIter<Sent>>,
    register: usize,
}

impl InnerEncoder {
    pub fn new(code: &InnerCode) -> Self {
        Self { taps: code.taps, pattern: code.rate.pattern().into_iter().cycle(), register: 0 }
    }

    /// Adds to `line` the one or two channel bits that are sent for `bit`.
    pub fn encode(&mut self, bit: bool, line: &mut LineBits) {
        self.register = self.register << 1 | usize::from(bit);
        for sent in self.pattern.by_ref() {
            line.push(self.taps.bits(self.register)[sent.polynomial].into(), 1);
            if sent.ends_step {
                break;
            }
        }
    }
}
