//! The convolutional code of constraint length 7, which CCSDS and DVB-S put between a link and its line.
//!
//! ```text
//! bits -> encoder -> channel bits
//! soft values -> pairer -> delay ----> aligner -> depuncturer -> trellis -> bits
//!                   +----> spotter ------^ ^------- monitor <-------+
//! ```
//!
//! The depuncturer and the trellis are the Viterbi decoder. The rest finds the *alignment*: how a demodulator's values
//! lie against the code. `model/` does the same in software, and gives the same bits.

mod aligner;
mod butterfly;
mod code;
mod depuncturer;
mod encoder;
mod model;
mod monitor;
mod pairer;
mod parallel;
mod receiver;
mod records;
mod search;
mod serial;
mod spotter;
mod survivor;
mod viterbi;

pub use code::{InnerCode, InnerRate, InnerTaps, Viterbi};
pub use encoder::ConvolutionalEncoder;
pub use model::{InnerDecoder, InnerEncoder, ViterbiModel};
pub use receiver::InnerReceiver;
pub use search::Search;
pub use viterbi::{cycles_per_beat, SoftDecoder};
