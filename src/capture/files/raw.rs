//! Raw files: a byte per symbol up to 8 bits, and two, little-endian, above that.

use std::io::{BufReader, Read};
use std::path::PathBuf;

use super::frame::Frame;
use super::input::Input;
use super::text::looks_like_text;
use crate::code::Symbol;
use crate::error::{Error, Result};

pub struct Reader {
    name: PathBuf,
    bytes: BufReader<Box<dyn Read>>,
    m: usize,
    offset: usize,
    is_text: bool,
    /// Every bit that some byte has set.
    bits_seen: u8,
}

impl Reader {
    pub fn new(input: Input, m: usize) -> Self {
        let (name, is_text) = (input.name().into(), looks_like_text(input.start()));
        Self { name, bytes: BufReader::new(input.into_reader()), m, offset: 0, is_text, bits_seen: 0 }
    }

    /// The next `length` symbols, or as many as are left.
    pub fn read(&mut self, length: usize) -> Result<Frame> {
        let width = self.m.div_ceil(8);
        let mut bytes = Vec::with_capacity(length * width);
        (self.bytes.by_ref().take((length * width) as u64).read_to_end(&mut bytes))
            .map_err(|cause| Error::io("read", &self.name, cause))?;
        self.bits_seen = bytes.iter().fold(self.bits_seen, |seen, byte| seen | byte);
        let symbols: Vec<Symbol> = match width {
            1 => bytes.iter().map(|&byte| byte.into()).collect(),
            _ => bytes.chunks_exact(2).map(|pair| Symbol::from_le_bytes([pair[0], pair[1]])).collect(),
        };
        if let Some(index) = symbols.iter().position(|symbol| symbol >> self.m != 0) {
            let problem = format!("{:#x} is too large for a symbol of {} bits", symbols[index], self.m);
            return Err(self.error(index * width, &problem));
        }
        if bytes.len() % width != 0 {
            return Err(self.error(bytes.len() - 1, "the file ends in the middle of a symbol"));
        }
        self.offset += bytes.len();
        Ok(Frame { symbols, ..Frame::default() })
    }

    /// Whether so many bytes were 0 or 1 that they are likely to be bits.
    pub fn looks_like_bits(&self) -> bool {
        self.bits_seen == 1 && self.offset >= 32
    }

    pub fn doubts(&self) -> Vec<String> {
        let doubt =
            "every byte is 0 or 1, but each is read as a whole symbol; for one bit a byte, use --format bits";
        self.looks_like_bits().then(|| doubt.into()).into_iter().collect()
    }

    fn error(&self, offset: usize, problem: &str) -> Error {
        let hint = match (self.is_text, self.m) {
            (true, _) => {
                "the file looks like text: for hexadecimal, add --format hex, and for decimal, --format dec"
            }
            (_, ..=8) => "a raw file holds one symbol in each byte",
            _ => "a raw file holds each symbol in two bytes, the low one first",
        };
        Error::new(format!("{}, byte {}: {problem}; {hint}", self.name.display(), self.offset + offset))
    }
}
