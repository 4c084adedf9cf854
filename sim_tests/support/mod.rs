//! What the tests share.

pub mod bench;
pub mod exported;
pub mod sandbox;
pub mod traffic;
pub mod vectors;
pub mod words;
