//! Driving cores in RustHDL's simulator.

#[cfg(feature = "cli")]
mod channel;
mod driver;
mod ethernet;
#[cfg(feature = "cli")]
mod ethernet_loopback;
mod frames;
mod line;
#[cfg(feature = "cli")]
mod line_loopback;
#[cfg(feature = "cli")]
mod loopback;
#[cfg(feature = "cli")]
mod packing;
#[cfg(feature = "cli")]
mod trace;

#[cfg(feature = "cli")]
pub use channel::Channel;
pub use driver::{Driver, Pace};
pub use ethernet::SublayerDriver;
#[cfg(feature = "cli")]
pub use ethernet_loopback::EthernetLoopback;
pub use frames::{Received, Sent, Verdict};
pub use line::{ReceiverDriver, TransmitterDriver};
#[cfg(feature = "cli")]
pub use line_loopback::LineLoopback;
#[cfg(feature = "cli")]
pub use loopback::{Loopback, Simulation, Totals};
#[cfg(feature = "cli")]
pub use trace::Trace;
