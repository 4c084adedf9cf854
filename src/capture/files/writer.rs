//! Writing symbols, in any format.

use std::io::Write;

use super::format::Format;
use super::frame::Frame;
use super::output::OutputFile;
use super::soft;
use crate::error::{Error, Result};

pub struct SymbolWriter {
    output: OutputFile,
    format: Format,
    m: usize,
    /// Packed bits that do not fill a byte yet, and how many they are.
    pending: (u32, usize),
    /// The length of a full frame, if the file has to be read back in such frames.
    full_length: Option<usize>,
    /// The length of the last frame, if it was short, and whether it was all zeros.
    short_frame: Option<(usize, bool)>,
}

impl SymbolWriter {
    pub fn new(output: OutputFile, format: Format, m: usize) -> Self {
        Self { output, format, m, pending: (0, 0), full_length: None, short_frame: None }
    }

    /// From now on, refuses what a reader of frames of this `length` would not get back.
    pub fn keep_readable(&mut self, length: usize) {
        self.full_length = Some(length);
    }

    pub fn has_lines(&self) -> bool {
        self.format.has_lines()
    }

    /// In text, a frame is one line.
    pub fn write(&mut self, frame: &Frame) -> Result<()> {
        if self.short_frame.is_some() && !self.has_lines() {
            return Err(Error::new(format!(
                "a {} file cannot show where a short frame ends, unless it is the last; use --output-format hex",
                self.format
            )));
        }
        let is_short = self.full_length.is_some_and(|full| frame.symbols.len() < full);
        self.short_frame =
            is_short.then(|| (frame.symbols.len(), frame.symbols.iter().all(|&symbol| symbol == 0)));
        let (symbols, m) = (frame.symbols.iter().copied(), self.m);
        let bytes: Vec<u8> = match self.format {
            Format::Raw if m <= 8 => symbols.map(|symbol| symbol as u8).collect(),
            Format::Raw => symbols.flat_map(u16::to_le_bytes).collect(),
            Format::Hex | Format::Dec => self.line(frame),
            Format::Bits => {
                symbols.flat_map(|symbol| (0..m).rev().map(move |bit| (symbol >> bit & 1) as u8)).collect()
            }
            Format::Packed => self.pack(frame),
            Format::S8 | Format::U8 | Format::F32 => {
                symbols.flat_map(|bit| soft::bytes(self.format, bit == 1)).collect()
            }
        };
        self.output.put(&bytes)
    }

    /// Fills the last byte with zeros, and gives the file to be committed.
    pub fn finish(mut self) -> Result<OutputFile> {
        if self.format == Format::Packed && self.is_end_ambiguous() {
            return Err(Error::new(format!(
                "the zeros that fill a packed file's last byte could not be told from symbols of {} bits; \
                 pad the message to whole frames and bytes, or use --output-format bits",
                self.m
            )));
        }
        if let (bits, 1..) = self.pending {
            self.output.put(&[bits as u8])?;
        }
        Ok(self.output)
    }

    /// A reader takes zeros in the last byte for fill only if they follow a full frame and do not make another.
    fn is_end_ambiguous(&self) -> bool {
        let fill = (8 - self.pending.1) % 8;
        match self.short_frame {
            Some((length, is_zero)) => fill >= self.m || is_zero && length * self.m + fill < 8,
            None => self.full_length.is_some_and(|full| fill >= full * self.m),
        }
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
