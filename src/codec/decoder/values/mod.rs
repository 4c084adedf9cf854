//! Error values: what to add at each root, kept until its beat leaves.

mod aligned;
mod build;
mod changes;
mod divider;
mod estrin;
mod formula;
mod forney;
mod horiguchi_koetter;
mod horner;
mod per_lane;
mod points;
mod polynomial;
mod ports;
mod queued;
mod root_evaluator;
mod root_list;
mod root_queue;
mod shared;
mod store;

pub use build::build;
pub use formula::fraction;
pub use ports::{Evaluators, Store, ValuePorts, ValueSpec};
pub use queued::Queued;
