//! What goes into a core, and what comes out.

use crate::code::Symbol;
use crate::codec::framing::status::FLAG_BITS;

/// A frame for a core's input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sent {
    pub symbols: Vec<Symbol>,
    /// The positions that are flagged as erased.
    pub erased: Vec<usize>,
    pub id: u128,
    /// For a programmable encoder, g_0 first, as the ports write it. If it is empty, the code's own.
    pub generator: Vec<Symbol>,
    /// The input `parity`, if the core has one. `None` is all of the code's.
    pub parity: Option<usize>,
    pub bypass: bool,
    /// Leaves `tlast` low, as a frame of full length may.
    pub omit_last: bool,
}

impl From<Vec<Symbol>> for Sent {
    fn from(symbols: Vec<Symbol>) -> Self {
        Self { symbols, ..Self::default() }
    }
}

/// A status, as `m_axis_tuser` shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    pub failed: bool,
    pub misframed: bool,
    pub changed: usize,
}

impl Verdict {
    pub fn from_bits(bits: u32) -> Self {
        Self { failed: bits & 1 != 0, misframed: bits & 2 != 0, changed: bits as usize >> FLAG_BITS }
    }

    /// The symbols changed, unless the word failed.
    pub fn correction(self) -> Option<usize> {
        (!self.failed).then_some(self.changed)
    }
}

/// A frame from a core's output. What the core has no port for is empty or zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Received {
    pub symbols: Vec<Symbol>,
    pub errors: Vec<Symbol>,
    pub verdict: Verdict,
    /// The verdict of each word. Where no port has them, the frame's stands for all.
    pub words: Vec<Verdict>,
    pub id: u128,
    /// Cycles to its first beat, counted as [`Plan::latency`](crate::ip::cores::Plan::latency) does.
    pub latency: u64,
}
