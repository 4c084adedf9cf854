//! Encoder, decoder and checker: the options, what is made of them, and the parts connected.

mod buffered;
mod bypass;
mod deinterleaved;
mod encoder;
mod options;
mod path;
mod plan;
mod ports;
mod shell;
mod streaming;
mod tuning;

pub use options::{Family, Forney, Kind, Options};
pub use plan::Plan;
pub use ports::{PortValue, Ports};

pub use crate::decoder::solver::Solver;
