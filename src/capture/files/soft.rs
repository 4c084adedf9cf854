//! Files of soft values, one for each channel bit.

use std::collections::VecDeque;
use std::io::{BufReader, Read};
use std::path::PathBuf;

use super::format::Format;
use super::frame::Frame;
use super::input::Input;
use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::link::inner::InnerCode;

/// The values that share a gain. So few follow a burst's start, and so many measure its level to 5%.
const BLOCK: usize = 256;
/// What is written for a 1 in a byte.
const WRITTEN_LEVEL: i8 = 100;

/// Scales values to the level at which they decode best, and rounds them to two's complements of `m` bits. With one
/// bit, it gives their signs.
pub struct Reader {
    name: PathBuf,
    bytes: BufReader<Box<dyn Read>>,
    format: Format,
    m: usize,
    offset: usize,
    ready: VecDeque<Symbol>,
}

impl Reader {
    pub fn new(input: Input, format: Format, m: usize) -> Self {
        let name = input.name().into();
        Self {
            name,
            bytes: BufReader::new(input.into_reader()),
            format,
            m,
            offset: 0,
            ready: VecDeque::new(),
        }
    }

    /// The next `length` values, or as many as are left.
    pub fn read(&mut self, length: usize) -> Result<Frame> {
        while self.ready.len() < length {
            let values = self.block()?;
            if values.is_empty() {
                break;
            }
            self.ready.extend(quantise(&values, self.m));
        }
        Ok(Frame { symbols: self.ready.drain(..length.min(self.ready.len())).collect(), ..Frame::default() })
    }

    fn block(&mut self) -> Result<Vec<f32>> {
        let (width, mut bytes) = (if self.format == Format::F32 { 4 } else { 1 }, Vec::new());
        (self.bytes.by_ref().take((BLOCK * width) as u64).read_to_end(&mut bytes))
            .map_err(|cause| Error::io("read", &self.name, cause))?;
        let values: Vec<f32> = match self.format {
            Format::F32 => bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect(),
            Format::U8 => bytes.iter().map(|&byte| f32::from(byte) - 127.5).collect(),
            _ => bytes.iter().map(|&byte| f32::from(byte as i8)).collect(),
        };
        let cut =
            (bytes.len() % width > 0).then_some((values.len(), "the file ends in the middle of a value"));
        let unusable =
            values.iter().position(|value| !value.is_finite()).map(|index| (index, "this is no number"));
        if let Some((index, problem)) = unusable.or(cut) {
            return Err(Error::new(format!(
                "{}, byte {}: {problem}; --format f32 takes little-endian floats of 4 bytes, and s8 or u8 takes bytes",
                self.name.display(),
                self.offset + index * width
            )));
        }
        self.offset += bytes.len();
        Ok(values)
    }
}

/// What a reader makes of `values`.
pub fn quantise(values: &[f32], m: usize) -> Vec<Symbol> {
    if m == 1 {
        return values.iter().map(|&value| Symbol::from(value > 0.0)).collect();
    }
    let largest = ((1 << (m - 1)) - 1) as f64;
    let block = |values: &'_ [f32]| {
        let gain = f64::from(InnerCode::level(m)) / level(values);
        let rounded =
            move |&value: &f32| ((f64::from(value) * gain).clamp(-largest, largest) + 128.5) as i16 - 128;
        values.iter().map(rounded).map(|value| value as Symbol & ((1 << m) - 1)).collect::<Vec<_>>()
    };
    values.chunks(BLOCK).flat_map(block).collect()
}

/// The mean magnitude, apart from zeros, which say nothing, and from spikes.
fn level(values: &[f32]) -> f64 {
    let magnitudes = || values.iter().filter(|&&value| value != 0.0).map(|value| value.abs());
    let count = magnitudes().count().max(1);
    // A float's bits are nearly its logarithm, so their mean gives the geometric one, which a spike hardly moves.
    let typical = f32::from_bits(
        (magnitudes().map(|value| u64::from(value.to_bits())).sum::<u64>() / count as u64) as u32,
    );
    let sum: f64 = magnitudes().map(|value| f64::from(value.min(8.0 * typical))).sum();
    (sum / count as f64).max(f64::MIN_POSITIVE.sqrt())
}

/// A clean `bit` as it is written.
pub fn bytes(format: Format, bit: bool) -> Vec<u8> {
    let sign: i8 = if bit { 1 } else { -1 };
    match format {
        Format::F32 => f32::from(sign).to_le_bytes().into(),
        Format::U8 => vec![128u8.wrapping_add_signed(sign * WRITTEN_LEVEL)],
        _ => vec![(sign * WRITTEN_LEVEL) as u8],
    }
}
