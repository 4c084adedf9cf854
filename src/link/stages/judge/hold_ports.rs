//! Between a judge and the memory in which messages wait for its verdict.

use crate::hdl::prelude::*;
use crate::link::stages::Decoded;

/// The fewest free rows at which a ring still takes a beat, since `ready` is a cycle behind.
pub const SPARE: usize = 2;

/// A hold takes whole frames as `words`, and gives their `messages`, which are zero while they are not valid.
///
/// A frame is `judged` in the cycle after its last beat, or for a hold with a lag, so much later.
/// It is then `dropped`, `misframed`, or neither.
#[derive(LogicBlock, Default)]
pub struct HoldPorts {
    pub words: Stream<Decoded, In>,
    pub judged: Flag<In>,
    pub dropped: Flag<In>,
    pub misframed: Flag<In>,
    pub messages: Stream<Decoded, Out>,
    _latency: usize,
}

impl_ports!(HoldPorts);

impl HoldPorts {
    pub fn new(words: &Decoded, latency: usize) -> Self {
        Self {
            words: words.stream(),
            messages: Decoded { errors: lanes(0, 0), ..words.clone() }.stream(),
            _latency: latency,
            ..Self::default()
        }
    }

    /// From a full frame's first beat in to its message's first beat out.
    pub fn latency(&self) -> usize {
        self._latency
    }
}
