//! Finding the link layer of a line: its marker, its scrambler, and the code under them.
//!
//! 1. `recurrence` finds bits that recur, and so cuts the line into `rows` that each hold a frame.
//! 2. `ends` proposes codes, and where in a row their frames end. The XOR of two rows shows that under any scrambler
//!    that restarts with each frame.
//! 3. A `trial` decodes a few rows for each place where the frame may start, with each known scrambler.
//! 4. The best trial is the `finding`, which a receiver then checks on the whole line.

mod ends;
mod finding;
mod recurrence;
mod rows;
mod search;
mod trial;

pub use recurrence::SEARCHED_BITS;
pub use search::{find_link, find_uncoded, find_unmarked, Markers};
