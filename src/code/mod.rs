//! The field, the code, the standard codes and the link layers.

pub mod dual_basis;
mod field;
pub mod minimal;
pub mod model;
mod parameters;
mod presets;

pub use field::{Field, Symbol, WIDTHS};
pub use parameters::{code_flags, gcd, Code, MAX_PARITY};
pub use presets::{Preset, PRESETS};
