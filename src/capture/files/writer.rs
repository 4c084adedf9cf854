//! Writing symbols, in any format.

use std::io::Write;

use super::format::Format;
use super::frame::Frame;
use super::output::OutputFile;
use crate::error::Result;

pub struct SymbolWriter {
    output: OutputFile,
    format: Format,
    m: usize,
    /// Packed bits that do not fill a byte yet, and how many they are.
    pending: (u32, usize),
}

impl SymbolWriter {
    pub fn new(output: OutputFile, format: Format, m: usize) -> Self {
        Self { output, format, m, pending: (0, 0) }
    }

    /// In text, a frame is one line.
    pub fn write(&mut self, frame: &Frame) -> Result<()> {
        let (symbols, m) = (frame.symbols.iter().copied(), self.m);
        let bytes: Vec<u8> = match self.format {
            Format::Raw if m <= 8 => symbols.map(|symbol| symbol as u8).collect(),
            Format::Raw => symbols.flat_map(u16::to_le_bytes).collect(),
            Format::Hex | Format::Dec => self.line(frame),
            Format::Bits => {
                symbols.flat_map(|symbol| (0..m).rev().map(move |bit| (symbol >> bit & 1) as u8)).collect()
            }
            Format::Packed => self.pack(frame),
        };
        self.output.put(&bytes)
    }

    /// Fills the last byte with zeros, and gives the file to be committed.
    pub fn finish(mut self) -> Result<OutputFile> {
        if let (bits, 1..) = self.pending {
            self.output.put(&[bits as u8])?;
        }
        Ok(self.output)
    }

    fn line(&self, frame: &Frame) -> Vec<u8> {
        let mut line = Vec::new();
        for (position, symbol) in frame.symbols.iter().enumerate() {
            let digit = |place: usize| b"0123456789abcdef"[usize::from(symbol >> (4 * place) & 0xf)];
            if position > 0 {
                line.push(b' ');
            }
            match self.format {
                _ if frame.erasures.binary_search(&position).is_ok() => line.extend(b"??"),
                Format::Dec => write!(line, "{symbol}").expect("memory can be written"),
                _ => line.extend((0..self.m.div_ceil(4)).rev().map(digit)),
            }
        }
        line.push(b'\n');
        line
    }

    fn pack(&mut self, frame: &Frame) -> Vec<u8> {
        let (mut bytes, (bits, count)) = (Vec::new(), &mut self.pending);
        for &symbol in &frame.symbols {
            *bits |= u32::from(symbol) << *count;
            *count += self.m;
            while *count >= 8 {
                bytes.push(*bits as u8);
                (*bits, *count) = (*bits >> 8, *count - 8);
            }
        }
        bytes
    }
}
