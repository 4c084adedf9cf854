//! Clocking single blocks.

use rsfec::internals::hdl::Lanes;
use rsfec::Symbol;

/// Gives a block with a `clock` one rising edge, and lets it settle.
macro_rules! tick {
    ($block:expr) => {
        rsfec::internals::clock_cycle(&mut $block, |block| &mut block.clock, |_| {})
    };
}

pub(crate) use tick;

pub fn bus(symbols: &[Symbol]) -> Lanes {
    symbols.iter().copied().collect()
}

pub fn symbols(lanes: Lanes) -> Vec<Symbol> {
    lanes.iter().map(|lane| lane as Symbol).collect()
}
