//! Encoder, decoder and checker: the options, what is made of them, and the parts connected.

mod abreast;
mod architecture;
mod assembly;
mod buffered;
mod bypass;
mod check;
mod declare;
mod deinterleaved;
mod encoder;
mod estimate;
mod ethernet;
mod kind;
mod latency;
mod line;
mod link;
mod options;
mod paced;
mod path;
mod plan;
mod ports;
mod rate;
mod receiver;
mod shell;
mod small;
mod streaming;
mod transmitter;
mod tuning;
mod viterbi;

pub use architecture::Architecture;
#[cfg(feature = "cli")]
pub use ethernet::check_sublayer;
pub use kind::Kind;
pub use options::{Forney, Options};
pub use plan::Plan;
pub use ports::{PortValue, Ports};
#[cfg(feature = "cli")]
pub use rate::BitRate;

pub use crate::codec::decoder::solver::Solver;
pub use crate::hdl::verilog::{Family, Floorplan};
