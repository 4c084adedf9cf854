//! Files of symbols, in either format.

use super::input::Input;
use super::{hex, raw, Frame};
use crate::error::Result;

/// How symbols are written in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A byte per symbol up to 8 bits, else two, little-endian
    Raw,
    /// Hexadecimal text, with ?? for an erased symbol
    Hex,
}

impl Format {
    /// The format where none is named. Only text shows where frames of different lengths end.
    pub fn usual(variable_length: bool) -> Self {
        if variable_length {
            Self::Hex
        } else {
            Self::Raw
        }
    }

    /// A frame of `m`-bit symbols as it stands in a file. In hex that is one line.
    pub fn render(self, frame: &Frame, m: usize) -> Vec<u8> {
        match self {
            Self::Raw => raw::render(frame, m),
            Self::Hex => hex::render(frame, m),
        }
    }
}

/// Reads symbols that fit `m` bits, in constant memory.
pub enum SymbolReader {
    Raw(raw::Reader),
    Hex(Box<hex::Reader>),
}

impl SymbolReader {
    pub fn new(input: Input, format: Format, m: usize) -> Result<Self> {
        Ok(match format {
            Format::Raw => Self::Raw(raw::Reader::new(input, m)),
            Format::Hex => Self::Hex(Box::new(hex::Reader::new(input, m)?)),
        })
    }

    /// The next `length` symbols, or fewer where the file ends or, with `by_line`, a line of text does.
    /// With `by_line`, a longer line is an error.
    pub fn read(&mut self, length: usize, by_line: bool) -> Result<Option<Frame>> {
        let frame = match self {
            Self::Raw(reader) => reader.read(length)?,
            Self::Hex(reader) => reader.read(length, by_line)?,
        };
        Ok((!frame.symbols.is_empty()).then_some(frame))
    }
}
