//! The self-test's messages.

use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;

/// PRBS31: each bit is the sum of the bits this far back.
const TAPS: [usize; 2] = [31, 28];

/// A pseudo-random beat of `symbols`, which is the same after every `reset`.
///
/// `step` brings the next beat a cycle later, as often as every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Pattern {
    pub reset: Flag<In>,
    pub step: Flag<In>,
    pub symbols: Bus<Out>,
    window: Regs,
    advance: Sub<Matrix>,
    seed: Const<Lanes>,
}

impl Pattern {
    pub fn new(lane_count: usize, m: usize) -> Self {
        let length = lane_count.max(TAPS[0].div_ceil(m));
        let window = lanes(length, m);
        let advanced = |lane: usize, value: u32| {
            let mut bits = vec![0; length * m];
            (0..m).for_each(|bit| bits[lane * m + bit] = value >> bit & 1);
            for next in bits.len()..bits.len() + lane_count * m {
                bits.push(bits[next - TAPS[0]] ^ bits[next - TAPS[1]]);
            }
            bits.split_off(lane_count * m)
        };
        let image = |output: usize, lane, value| {
            advanced(lane, value)[output * m..][..m].iter().rfold(0, |symbol, bit| symbol << 1 | bit)
        };
        Self {
            reset: flag().wire(),
            step: flag().wire(),
            symbols: lanes(lane_count, m).wire(),
            window: window.register(),
            advance: Matrix::linear(&window, &window, image).into(),
            // Any seed will do that is not all zeros.
            seed: (0..length as u32).map(|lane| (lane * 0x9e36 + 0x5a5) % (1 << m)).collect(),
        }
    }
}

impl Logic for Pattern {
    #[hdl_gen]
    fn update(&mut self) {
        self.symbols.next = self.window.q.val();
        self.advance.x.next = self.window.q.val();
        if self.reset.val() {
            self.window.d.next = self.seed.val();
        } else if self.step.val() {
            self.window.d.next = self.advance.y.val();
        }
    }
}
