//! What the tests share.

pub mod bench;
pub mod blocks;
pub mod damage;
pub mod exported;
pub mod latency;
pub mod payloads;
pub mod sandbox;
pub mod slow;
pub mod stages;
pub mod strategy;
pub mod traffic;
pub mod vectors;
pub mod words;
