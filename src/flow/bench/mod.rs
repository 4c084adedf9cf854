//! Measuring a list of cores, and setting the results side by side.

mod list;
mod plot;
mod row;
mod table;

pub use list::{Entry, List, Other};
pub use plot::plot;
pub use row::{Rates, Row, Store};
pub use table::{markdown, summary};
