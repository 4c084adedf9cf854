/// Gives a block one rising edge on its input `clock`, or on the one named.
macro_rules! tick {
    ($block:expr) => {
        tick!($block, clock)
    };
    ($block:expr, $clock:ident) => {
        rsfec::internals::clock_cycle(&mut $block, |block| &mut block.$clock, |_| {})
    };
}

mod comparator;
mod injector;
mod long_counter;
mod netlist;
mod pattern;
mod pll;
mod protocol;
pub mod rig;
mod system;
