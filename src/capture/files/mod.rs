//! Reading and writing files, and the symbols in them.

mod bits;
pub mod delivery;
pub mod folder;
mod format;
mod frame;
pub mod input;
pub mod output;
pub mod paths;
mod raw;
mod reader;
pub mod soft;
mod text;
mod writer;

pub use format::Format;
pub use frame::Frame;
pub use reader::SymbolReader;
pub use text::{looks_like_numbers, looks_like_text};
pub use writer::SymbolWriter;
