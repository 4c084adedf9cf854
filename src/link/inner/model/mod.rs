//! The inner code in software.

mod decoder;
mod encoder;
mod viterbi;

pub use decoder::InnerDecoder;
pub use encoder::InnerEncoder;
pub use viterbi::ViterbiModel;
