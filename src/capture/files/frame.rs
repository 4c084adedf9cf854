//! The unit in which symbols are read and written.

use crate::code::Symbol;

/// Symbols that belong together: a message, a word, or several of them interleaved.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub symbols: Vec<Symbol>,
    /// The positions of symbols whose value is unknown, in rising order. They hold zero.
    pub erasures: Vec<usize>,
    /// The line on which it starts, if it came from text.
    pub line: Option<usize>,
}
