//! Error rates after decoding, with errors that come one by one or in bursts.

mod bursts;
pub mod link;
pub mod plot;
mod scenario;
mod simulation;
pub mod theory;

pub use bursts::Bursts;
pub use scenario::{Rate, Scenario};
pub use simulation::{simulate, Estimate, Measurement};
