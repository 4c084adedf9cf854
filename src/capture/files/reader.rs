//! Reading symbols, in any format.

use std::path::PathBuf;

use super::format::Format;
use super::frame::Frame;
use super::input::Input;
use super::{bits, raw, soft, text};
use crate::error::{Error, Result};

/// Reads symbols that fit `m` bits, in constant memory. It waits for no more input than it is asked for.
pub struct SymbolReader {
    name: PathBuf,
    source: Source,
}

enum Source {
    Raw(raw::Reader),
    Bits(bits::Reader),
    Soft(soft::Reader),
    Text(Box<text::Reader>),
}

impl SymbolReader {
    pub fn new(input: Input, format: Format, m: usize) -> Self {
        let name = input.name().into();
        let source = match format {
            Format::Raw => Source::Raw(raw::Reader::new(input, m)),
            Format::Bits | Format::Packed => Source::Bits(bits::Reader::new(input, format, m)),
            Format::S8 | Format::U8 | Format::F32 => Source::Soft(soft::Reader::new(input, format, m)),
            Format::Hex | Format::Dec => Source::Text(Box::new(text::Reader::new(input, format, m))),
        };
        Self { name, source }
    }

    /// The next `length` symbols, or fewer where the file ends or, with `by_line`, a line of text does.
    /// With `by_line`, a longer line is an error.
    pub fn read(&mut self, length: usize, by_line: bool) -> Result<Option<Frame>> {
        let frame = match &mut self.source {
            Source::Raw(reader) => reader.read(length)?,
            Source::Bits(reader) => reader.read(length)?,
            Source::Soft(reader) => reader.read(length)?,
            Source::Text(reader) => reader.read(length, by_line)?,
        };
        Ok((!frame.symbols.is_empty()).then_some(frame))
    }

    /// Passes over `count` symbols.
    pub fn skip(&mut self, count: usize) -> Result<()> {
        const CHUNK: usize = 1 << 16;
        let mut passed = 0;
        while passed < count {
            let Some(frame) = self.read(CHUNK.min(count - passed), false)? else {
                let name = self.name.display();
                return Err(Error::new(format!(
                    "--skip {count} is past the end of {name}, which has {passed} symbols"
                )));
            };
            passed += frame.symbols.len();
        }
        Ok(())
    }

    /// Refuses bits at the end of the file that made no symbol of `m` bits, and were no padding.
    pub fn check_no_bits_left(&self, m: usize) -> Result<()> {
        match &self.source {
            Source::Bits(reader) if reader.leftover() > 0 => Err(Error::new(format!(
                "the input ends with {} bits that make no whole symbol of {m} bits, and would be lost; pad it with zeros",
                reader.leftover()
            ))),
            _ => Ok(()),
        }
    }

    /// The format that what was read so far looks like, if that is another one.
    pub fn likelier_format(&self) -> Option<Format> {
        match &self.source {
            Source::Raw(reader) => reader.looks_like_bits().then_some(Format::Bits),
            Source::Bits(_) | Source::Soft(_) => None,
            Source::Text(reader) => reader.likelier_format(),
        }
    }

    /// Reasons to doubt that what was read so far was meant that way.
    pub fn warnings(&self) -> Vec<String> {
        let doubts = match &self.source {
            Source::Raw(reader) => reader.doubts(),
            Source::Bits(reader) => reader.doubts(),
            Source::Soft(_) | Source::Text(_) => Vec::new(),
        };
        doubts.iter().map(|doubt| format!("{}: {doubt}", self.name.display())).collect()
    }
}
