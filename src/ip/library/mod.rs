//! What a Rust program uses in the place of the command line. Each entry checks what it is given.

mod export;
mod frames;
mod model;
mod simulator;

pub use export::Export;
pub use frames::{FrameIn, FrameOut};
pub use model::Model;
pub use simulator::Simulator;

use crate::code::Preset;
use crate::ip::cores::Options;

impl Preset {
    /// The default options, with the symbols in the basis that the standard uses.
    pub fn options(&self) -> Options {
        Options { dual_basis: self.dual_basis, ..Options::default() }
    }
}
