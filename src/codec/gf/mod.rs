//! Arithmetic in GF(2^m), as hardware.

mod inverse;
mod matrix;
mod multiplier;
mod packed;
pub mod sharing;
mod subfield;

pub use inverse::Inverse;
pub use matrix::{Matrix, MatrixStage};
pub use multiplier::{HeldFactor, Multiplier, Product, Scaler};
