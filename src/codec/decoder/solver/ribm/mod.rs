//! The reformulated inversionless Berlekamp-Massey algorithm: Sarwate and Shanbhag, *High-Speed Architectures for
//! Reed-Solomon Decoders* (2001). w is t, or r with erasures, and X_j is the locator of erasure j.
//!
//! ```text
//! Δ = Θ = [S_0 … S_(r−1), w zeros, 1]     γ = 1
//! for j in 0 … r−1:
//!     for an erasure:   Δ_i ← Δ_(i+1) + X_j·Δ_i;  Θ ← the new Δ
//!     otherwise:        Δ_i ← γ·Δ_(i+1) + Δ_0·Θ_i
//!     at a swap:        Θ_i ← Δ_(i+1);  γ ← Δ_0
//! Λ = Δ_w … Δ_2w     ω = Δ_0 … Δ_(w−1)
//! ```
//!
//! Erasures come first, while γ = 1 and Θ = Δ, so their steps are ordinary ones with X_j in the place of Δ_0.

mod array;
mod cell;
mod solver;

pub use array::RibmArray;
pub use solver::Ribm;
