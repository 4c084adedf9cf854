//! The marker synchroniser.
//!
//! ```text
//! line -> finder: a correlator for each polarity -> synchroniser -> marks
//!            ^                                       |      |
//!            +---------- timer <---------------------+    watch
//! ```

mod correlator;
mod finder;
mod synchroniser;
mod timer;
mod watch;

pub use synchroniser::Synchroniser;
