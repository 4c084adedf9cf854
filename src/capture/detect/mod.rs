//! Finding the code of a capture.
//!
//! A clean word is zero at every root of the generator, and the roots' exponents are evenly spaced.
//! So words are evaluated at every element of each possible field, and a run of zeros that they
//! share far more often than chance allows is a match. Each match is then tried on the whole capture,
//! and the one that explains most of it is the answer. `explanation.rs` is the place to start reading.

mod basis;
mod capture;
mod check;
mod code_search;
mod coding;
mod counts;
mod explanation;
pub mod file;
mod finding;
mod framing;
mod hints;
pub mod link;
mod matches;
mod plainness;
mod prefix;
mod repair;
mod roots;
mod schedule;
mod settings;
mod stream;
mod stretches;
mod window;
mod words;

pub use capture::Capture;
pub use counts::WordCounts;
pub use explanation::{explain, explain_soft};
pub use finding::{Coding, Finding, Layout};
pub use hints::{Hints, MAX_DEPTH};
pub use settings::{Mask, Settings};
