//! Finding the code of a capture.
//!
//! A clean word is zero at every root of the generator, and the roots' exponents are evenly spaced.
//! So words are evaluated at every element of each possible field, and a run of zeros that they
//! share far more often than chance allows is a match. Each match is then tried on the whole capture,
//! and the one that explains most of it is the answer.

mod capture;
mod census;
mod explanation;
pub mod file;
mod finding;
mod framing;
mod hints;
mod inquiry;
mod leads;
mod lens;
mod lenses;
pub mod link;
mod prefix;
mod repair;
mod roots;
mod schedule;
mod search;
mod settings;
mod stream;
mod stretches;
mod words;

pub use capture::Capture;
pub use census::Census;
pub use explanation::{explain, Explanation};
pub use finding::Finding;
pub use hints::{Hints, MAX_DEPTH};
pub use repair::MAX_NOISY_DEPTH;
pub use settings::Settings;
pub use stream::Reach;
