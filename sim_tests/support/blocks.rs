//! Symbols on buses.

use rsfec::internals::hdl::Lanes;
use rsfec::Symbol;

pub fn bus(symbols: &[Symbol]) -> Lanes {
    symbols.iter().copied().collect()
}

pub fn symbols(lanes: Lanes) -> Vec<Symbol> {
    lanes.iter().map(|lane| lane as Symbol).collect()
}
