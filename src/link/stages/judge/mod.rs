//! The last stage of a receiver whose frames have markers.
//!
//! ```text
//! words -+-> hold -> messages
//!        |    ^ verdict
//!        +-> watches for fill and for slips <- evidence of the markers
//! ```

mod ends;
mod evidence;
mod fill;
mod hold;
mod hold_ports;
mod shift;
mod variable_hold;
mod verdict;

pub use hold::MessageHold;
pub use verdict::FrameJudge;
