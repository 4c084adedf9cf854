//! Where errors wait for their beats.

mod by_beat;
mod by_group;
mod by_lane;
mod listed;
mod ports;

pub use by_beat::BeatStore;
pub use by_group::GroupStore;
pub use by_lane::LaneStore;
pub use listed::ListStore;
pub use ports::StorePorts;
