//! Berlekamp-Massey with its division: Massey, *Shift-Register Synthesis and BCH Decoding* (1969), laid out like
//! ePIBMA or RiBM.
//!
//! Those two avoid the division by paying for two multipliers in every cell. Where a step may take a few cycles,
//! one division serves the whole array, and their first line becomes
//!
//! ```text
//! q = Ω_0 / γ          Ω_i ← Ω_(i+1) + q·Θ_i
//! ```
//!
//! All else stays, and Λ_0 comes out as 1. In an erasure's step, q is its locator.
//!
//! A step takes three cycles: q, its multiples, and the cells. 1/Ω_0 is found beside them, in case it is the
//! next γ. Those cycles are filled with the rows of one word if there is time to fold, and else with three words.

mod array;
mod chain;
mod division;
mod folded;
mod handover;
mod layout;
mod planner;
mod row;

pub use layout::Bm;
