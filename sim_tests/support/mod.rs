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

/// The size of a run, which an environment `variable` may set.
pub fn size(variable: &str, default: u64) -> u64 {
    std::env::var(variable).map_or(default, |text| text.parse().expect("a number"))
}
