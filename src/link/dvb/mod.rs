//! The outer layer of DVB.

mod front;
mod lock;
mod restorer;
mod search;
mod stamper;

pub use front::DvbFront;
pub use restorer::PacketRestorer;
pub use stamper::PacketStamper;
