//! Reading and writing files.

pub mod output;
