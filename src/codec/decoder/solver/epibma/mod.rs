//! The enhanced parallel inversionless Berlekamp-Massey algorithm: Wu (2015), as drawn by Shanmugam (2020) in
//! figure 4.4. With c = ⌈r/2⌉ − 1:
//!
//! ```text
//! Ω = [S_0 … S_(r−1), 1]     Θ = [S_0 … S_(r−2), 0, 1]     γ = 1
//! for j in 0 … r−1:
//!     Ω_i ← γ·Ω_(i+1) + Ω_0·Θ_i
//!     at a swap:        Θ_i ← Ω_(i+1);  γ ← Ω_0
//!     if saturated:     Θ_i ← Θ_(i+1)
//!     Θ_(r−2−j) ← 0
//! Λ = Ω_0 … Ω_t     B = Θ_0 … Θ_c
//! ```
//!
//! A word fails if Ω_0 ≠ 0 in a step after a saturated one. The paper tracks a field element z where this tracks
//! the length L: z takes only a few values, so a counter does the same job.

mod array;
mod cell;

pub use array::Epibma;
