//! Driving cores in RustHDL's simulator.

mod channel;
mod driver;
mod frames;
mod loopback;
mod packing;
mod trace;

pub use channel::Channel;
pub use driver::{Driver, Pace};
pub use frames::{Received, Sent, Verdict};
pub use loopback::{Loopback, Totals};
pub use trace::Trace;
