//! Hexadecimal and decimal text, as people type it and as tools print it.
//!
//! The grammar is in `token`. The scanner places tokens in the file, `numbers` checks what stands
//! between the numbers, and the reader turns them into symbols.

mod cells;
mod doubts;
mod grouping;
mod number;
mod numbers;
mod reader;
mod scanner;
mod sniff;
mod title;
mod token;

pub use reader::Reader;
pub use sniff::{looks_like_numbers, looks_like_text};
