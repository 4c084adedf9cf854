//! The Chien search: the roots of the locator, by trying every position.

mod evaluation;
pub mod recurrence;
mod root_count;
mod search;
mod sweep;

pub use evaluation::{Evaluation, SearchSpec};
pub use root_count::RootCount;
pub use search::Search;
