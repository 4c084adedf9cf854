//! What the tests share.

pub mod sandbox;
pub mod vectors;
pub mod words;
