//! What travels between the parts of a core: words and frames, cut into beats.

mod deal;
mod format;
mod intake;
mod records;
mod turn_store;
mod word_counter;

pub use deal::Deal;
pub use format::{FrameFormat, MostChanges, WordFormat};
pub use intake::Intake;
pub use records::{Address, AxiInput, Beat, Changes, EnginePorts, Envelope, WordResult};
pub use turn_store::TurnStore;
pub use word_counter::WordCounter;
