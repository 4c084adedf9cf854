//! Syndromes: the received word, evaluated at each root of the generator.

mod basis;
pub mod bit_planes;
mod erasures;
mod horner;
mod omissions;
mod sent_checks;
mod stage;

pub use basis::Basis;
pub use bit_planes::PlaneSpec;
pub use erasures::ErasureList;
pub use horner::{Reduction, SyndromeCalculator, SyndromeSpec};
pub use sent_checks::SentChecks;
pub use stage::SyndromeStage;
