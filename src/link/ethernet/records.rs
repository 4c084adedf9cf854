//! What passes between the stages of the sublayer.

use super::format::BLOCK_BITS;
use crate::codec::framing::status::Status;
use crate::codec::gf::Matrix;
use crate::hdl::prelude::*;
use crate::link::stages::LineBeat;

record! {
    /// A block of 66 bits: its sync header, and the halves of its payload.
    pub struct Block66 {
        header: Wire,
        low: Wire,
        high: Wire,
    }
}

impl Block66 {
    pub fn new() -> Self {
        Self { header: number(2), low: number(32), high: number(32) }
    }

    /// The same as a bus on a port.
    pub fn bits() -> Bus {
        lanes(BLOCK_BITS, 1)
    }
}

/// Wires the bits of `from` to the same places in `to`, counted from the lowest of lane 0.
pub fn rewire(from: &Bus, to: &Bus) -> Sub<Matrix> {
    let starts = |bus: &Bus| {
        bus.widths()
            .scan(0, |end, bits| Some((std::mem::replace(end, *end + bits), bits)))
            .collect::<Vec<_>>()
    };
    let (inputs, outputs) = (starts(from), starts(to));
    let image = |output: usize, input: usize, value: u32| {
        let ((from, _), (to, bits)) = (inputs[input], outputs[output]);
        let moved = (u64::from(value) << 32)
            .unbounded_shl(from.saturating_sub(to) as u32)
            .unbounded_shr(to.saturating_sub(from) as u32);
        (moved >> 32) as u32 & u32::MAX >> (32 - bits)
    };
    Matrix::linear(to, from, image).into()
}

/// The ports of a transmitter or a receiver, which give a beat for each that they take.
///
/// Only a receiver has the rest. It shows each word's `status` in a cycle in which it is `judged`.
#[derive(LogicBlock)]
pub struct SublayerPorts {
    pub reset: Flag<In>,
    pub taken: Stream<Bus, In>,
    pub given: LineBeat<Out>,
    pub bypass: Flag<In>,
    pub locked: Flag<Out>,
    pub judged: Flag<Out>,
    pub status: Status<Out>,
    _latency: usize,
}

impl_ports!(SublayerPorts);

impl SublayerPorts {
    pub fn new(bits: [usize; 2], status: Option<&Status>, latency: usize) -> Self {
        let receiving = flag().only_if(status.is_some());
        let absent = Status { frame: number(0), words: lanes(0, 0), bits: lanes(0, 0) };
        Self {
            reset: flag().wire(),
            taken: lanes(bits[0], 1).stream(),
            given: LineBeat::new(bits[1]).untimed().wire(),
            bypass: flag().wire(),
            locked: receiving.wire(),
            judged: receiving.wire(),
            status: status.unwrap_or(&absent).wire(),
            _latency: latency,
        }
    }

    /// The beats that it takes before it gives the first, which are also its cycles at full rate.
    pub fn latency(&self) -> usize {
        self._latency
    }
}
