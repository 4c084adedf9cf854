//! The frames of a simulated core, and the checks on a user's symbols.

use crate::code::{Code, Symbol};
use crate::error::{Error, ErrorKind, Result};

/// A frame for a simulated core. Start from `FrameIn::from(symbols)`.
///
/// Every field but `symbols` needs the option that gives the core a port for it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameIn {
    /// A message for an encoder, or a received frame for a decoder or checker.
    pub symbols: Vec<Symbol>,
    /// The positions of the symbols that are flagged as erased.
    pub erasures: Vec<usize>,
    /// The bits that travel with the frame.
    pub sideband: u128,
    /// The frame's number of parity symbols in each word. `None` is n−k.
    pub parity: Option<usize>,
    /// Lets the frame through a decoder uncorrected.
    pub bypass: bool,
    /// For a programmable encoder, g_0 to g_(n−k−1). If it is empty, the code's own.
    pub generator: Vec<Symbol>,
}

impl From<Vec<Symbol>> for FrameIn {
    fn from(symbols: Vec<Symbol>) -> Self {
        Self { symbols, ..Self::default() }
    }
}

/// A frame from a simulated core, with the status on its last beat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameOut {
    /// What `m_axis_tdata` carried.
    pub symbols: Vec<Symbol>,
    /// A word could not be corrected, or in a checker is no codeword.
    pub failed: bool,
    /// The frame had a length that the core does not take.
    pub misframed: bool,
    /// How many symbols were corrected.
    pub changed: usize,
    /// The bits that came with the frame.
    pub sideband: u128,
    /// Cycles to its first beat out, counted as the manifest's `latency` is.
    pub latency: u64,
}

pub(super) fn refuse<T>(problem: String) -> Result<T> {
    Err(Error::new(problem).of_kind(ErrorKind::InvalidFrame))
}

/// Refuses a symbol that is too wide, and an erasure past the last symbol.
pub(super) fn check_symbols(code: &Code, symbols: &[Symbol], erasures: &[usize]) -> Result<()> {
    if let Some(at) = symbols.iter().position(|symbol| symbol >> code.m() != 0) {
        return refuse(format!("symbol {at} is {:#x}, which does not fit {} bits", symbols[at], code.m()));
    }
    match erasures.iter().find(|&&at| at >= symbols.len()) {
        Some(at) => refuse(format!("erasure {at} lies outside the frame of {} symbols", symbols.len())),
        None => Ok(()),
    }
}
