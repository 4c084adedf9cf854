/// Settles a block, and gives it one rising edge on its input `clock`, or on the one named.
macro_rules! tick {
    ($block:expr) => {
        tick!($block, clock)
    };
    ($block:expr, $clock:ident) => {
        for level in [false, true] {
            $block.$clock.next.clk = level;
            assert!(rust_hdl::prelude::simulate(&mut $block, 1000));
        }
    };
}

mod comparator;
mod injector;
mod long_counter;
mod pattern;
mod pll;
mod protocol;
