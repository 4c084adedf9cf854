//! Driving cores in RustHDL's simulator.

mod channel;
mod driver;
mod ethernet;
#[cfg(feature = "cli")]
mod ethernet_loopback;
mod frames;
mod line;
mod line_loopback;
mod loopback;
mod packing;
mod trace;

pub use channel::Channel;
pub use driver::{Driver, Pace};
pub use ethernet::SublayerDriver;
#[cfg(feature = "cli")]
pub use ethernet_loopback::EthernetLoopback;
pub use frames::{Received, Sent, Verdict};
pub use line::{ReceiverDriver, TransmitterDriver};
pub use line_loopback::LineLoopback;
pub use loopback::{Loopback, Simulation, Totals};
pub use trace::Trace;
