//! Encoder, decoder and checker: the plan, and the stages connected.

mod buffered;
mod choice;
mod encoder;
mod options;
mod outlet;
mod path;
mod plan;
mod ports;
mod receiver;
mod streaming;

pub use options::{Kind, Options};
pub use plan::Plan;
pub use ports::{PortValue, Ports};

pub use crate::stages::{Forney, Solver};
