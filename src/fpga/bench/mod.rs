//! Measuring a list of cores, and setting the results side by side.

mod latency;
mod list;
mod plot;
mod row;
mod runner;
mod staircase;
mod style;
mod table;

pub use list::{Entry, List, Other};
pub use plot::plot;
pub use row::{Rates, Row};
pub use runner::Runner;
pub use style::PLOT_MARK;
pub use table::{markdown, summary, TABLE_MARK};
