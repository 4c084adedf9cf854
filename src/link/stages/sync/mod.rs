//! The marker synchroniser.
//!
//! ```text
//! line -> finder: a correlator for each polarity -> synchroniser -> marks
//!            ^                                       |
//!            +---------- timer <---------------------+
//! ```
//!
//! It acts as if it looked at one bit at a time, so what it finds does not depend on the width of a beat.

mod correlator;
mod finder;
mod synchroniser;
mod timer;

pub use finder::{Candidate, Finder};
pub use synchroniser::Synchroniser;
pub use timer::MarkerSpacing;
