//! The same bits in lanes of another width.

use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;

/// Wires the bits of `from` to `to` in the order of time: lane 0 first, and each lane from its highest bit.
pub fn regroup(from: &Bus, to: &Bus) -> Sub<Matrix> {
    let [from_bits, to_bits] = [from, to].map(|bus| bus.bits() / bus.lanes());
    let image = |output: usize, input: usize, value: u32| {
        let times =
            (0..from_bits).filter(|bit| value >> bit & 1 == 1).map(|bit| (input + 1) * from_bits - 1 - bit);
        times.filter(|time| time / to_bits == output).map(|time| 1 << (to_bits - 1 - time % to_bits)).sum()
    };
    Matrix::linear(to, from, image).into()
}
