//! Files that are a stream of bits: one in each byte, or eight.

use std::io::{BufRead, BufReader, Bytes, Read};
use std::path::PathBuf;

use super::format::Format;
use super::frame::Frame;
use super::input::Input;
use crate::code::Symbol;
use crate::error::{Error, Result};

pub struct Reader {
    name: PathBuf,
    bytes: Bytes<Box<dyn BufRead>>,
    is_packed: bool,
    m: usize,
    offset: usize,
    /// The byte that stands for a zero, 0 or `0`, once the first bit has shown it.
    zero: Option<u8>,
    /// The bits that were read and are in no symbol yet, the earliest lowest, and how many they are.
    bits: u32,
    count: usize,
    has_ended: bool,
    /// Whether the last symbol may be nothing but the zeros that fill the last byte.
    may_end_in_padding: bool,
}

impl Reader {
    pub fn new(input: Input, format: Format, m: usize) -> Self {
        let (name, is_packed) = (input.name().into(), format == Format::Packed);
        // The bytes 0 and 1 are valid text, as the characters are.
        let bytes =
            if is_packed { Box::new(BufReader::new(input.into_reader())) } else { input.into_text() }.bytes();
        Self {
            name,
            bytes,
            is_packed,
            m,
            offset: 0,
            zero: None,
            bits: 0,
            count: 0,
            has_ended: false,
            may_end_in_padding: false,
        }
    }

    /// The next `length` symbols, or as many as are left.
    pub fn read(&mut self, length: usize) -> Result<Frame> {
        let mut symbols = Vec::new();
        while symbols.len() < length && self.fill()? {
            let symbol = (self.bits & ((1 << self.m) - 1)) as Symbol;
            symbols.push(if self.is_packed { symbol } else { symbol.reverse_bits() >> (16 - self.m) });
            (self.bits, self.count) = (self.bits >> self.m, self.count - self.m);
        }
        let fits_padding =
            |tail: &[Symbol]| tail.len() * self.m + self.count < 8 && tail.iter().all(|&symbol| symbol == 0);
        if self.is_packed && self.has_ended && self.bits == 0 && !symbols.is_empty() {
            if fits_padding(&symbols) {
                symbols.clear();
            } else {
                self.may_end_in_padding = fits_padding(&symbols[symbols.len() - 1..]);
            }
        }
        Ok(Frame { symbols, ..Frame::default() })
    }

    /// Reads until there are bits for a symbol, and tells whether there are.
    fn fill(&mut self) -> Result<bool> {
        while self.count < self.m && !self.has_ended {
            let byte = self.bytes.next().transpose().map_err(|cause| Error::io("read", &self.name, cause))?;
            let (bits, count) = match byte {
                Some(byte) if self.is_packed => (byte, 8),
                Some(byte @ (0 | 1 | b'0' | b'1')) if *self.zero.get_or_insert(byte & !1) == byte & !1 => (byte & 1, 1),
                Some(byte) if !byte.is_ascii_whitespace() => {
                    return Err(Error::new(format!(
                        "{}, byte {}: {byte:#x} is no bit; --format bits takes 0 and 1, all as bytes or all as characters of UTF-8",
                        self.name.display(),
                        self.offset
                    )))
                }
                _ => (0, 0),
            };
            self.bits |= u32::from(bits) << self.count;
            self.count += count;
            self.offset += 1;
            self.has_ended = byte.is_none();
        }
        Ok(self.count >= self.m)
    }

    /// How many bits at the end of the file made no symbol, and were no padding.
    pub fn leftover(&self) -> usize {
        let is_padding = self.is_packed && self.count < 8 && self.bits == 0;
        self.count * usize::from(self.has_ended && !is_padding)
    }

    pub fn doubts(&self) -> Vec<String> {
        let (leftover, m) = (self.leftover(), self.m);
        let cut = format!("the last {leftover} bits make no whole symbol of {m} bits, and are left out");
        let padding =
            "the short last frame ends in a zero, which is read as a symbol but may only fill the last byte";
        [(leftover > 0).then_some(cut), self.may_end_in_padding.then(|| padding.into())]
            .into_iter()
            .flatten()
            .collect()
    }
}
