//! The design that `rsfec build` puts on a board: a self-test at full rate, and a serial port for the host.
//!
//! ```text
//! pattern -> encoder -> injector -> decoder -> comparator -> scoreboard -> LEDs
//!                                   ^     |                      |
//!                                   |     v                      |
//!                       UART <->    console  <-------------------+
//! ```

mod application;
pub mod comparator;
mod console;
mod heartbeat;
pub mod host;
pub mod injector;
pub mod long_counter;
mod packer;
pub mod pattern;
pub mod pll;
pub mod protocol;
mod readout;
mod relay;
mod reply;
mod scoreboard;
mod setup;
mod startup;
mod stimulus;
mod system;
mod top;
mod transport;
mod uart;

pub use setup::{Setup, Surroundings};
pub use top::Demo;
