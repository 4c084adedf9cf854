//! Bytes as symbols and back, highest bit first.

use std::io::{self, BufReader, Bytes, Read};

use crate::code::Symbol;

/// Bits on their way from one width to another.
#[derive(Default)]
struct Bits {
    value: u32,
    count: usize,
}

impl Bits {
    fn put(&mut self, value: u32, count: usize) {
        self.value = self.value << count | value;
        self.count += count;
    }

    fn take(&mut self, count: usize) -> Option<u32> {
        self.count = self.count.checked_sub(count)?;
        Some(self.value >> self.count & ((1 << count) - 1))
    }
}

/// Cuts a stream of bytes into symbols. The last one is filled up with zeros.
pub struct Packer<R> {
    bytes: std::iter::Fuse<Bytes<BufReader<R>>>,
    bits: Bits,
    m: usize,
    pub bytes_read: u64,
}

impl<R: Read> Packer<R> {
    pub fn new(source: R, m: usize) -> Self {
        Self { bytes: BufReader::new(source).bytes().fuse(), bits: Bits::default(), m, bytes_read: 0 }
    }

    /// The next `count` symbols, or fewer at the end.
    pub fn symbols(&mut self, count: usize) -> io::Result<Vec<Symbol>> {
        let mut symbols = Vec::with_capacity(count);
        while symbols.len() < count {
            if let Some(symbol) = self.bits.take(self.m) {
                symbols.push(symbol as Symbol);
            } else if let Some(byte) = self.bytes.next().transpose()? {
                self.bits.put(byte.into(), 8);
                self.bytes_read += 1;
            } else if self.bits.count > 0 {
                self.bits.put(0, self.m - self.bits.count);
            } else {
                break;
            }
        }
        Ok(symbols)
    }
}

/// Joins symbols into bytes again.
pub struct Unpacker {
    bits: Bits,
    m: usize,
    bytes_made: u64,
}

impl Unpacker {
    pub fn new(m: usize) -> Self {
        Self { bits: Bits::default(), m, bytes_made: 0 }
    }

    /// The bytes that `symbols` complete, without any past the first `limit` of the stream.
    pub fn bytes(&mut self, symbols: &[Symbol], limit: u64) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &symbol in symbols {
            self.bits.put(symbol.into(), self.m);
            bytes.extend(std::iter::from_fn(|| self.bits.take(8)).map(|byte| byte as u8));
        }
        bytes.truncate(usize::try_from(limit - self.bytes_made).unwrap_or(usize::MAX));
        self.bytes_made += bytes.len() as u64;
        bytes
    }
}
