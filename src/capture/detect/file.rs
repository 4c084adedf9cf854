//! The ways to read a capture whose symbol width is not known yet.

use std::io::Read;
use std::path::PathBuf;

use super::capture::Capture;
use super::coding::MOST_VALUES;
use crate::capture::files::input::Input;
use crate::capture::files::{looks_like_text, Format, SymbolReader};
use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::link::inner::InnerCode;
use crate::link::LineBits;

/// Detection looks at this much of a file.
pub const MAX_BYTES: usize = 4 << 20;
/// Lines up to this long may be a dump's line width rather than frames.
const DUMP_LINE_SYMBOLS: usize = 64;

/// The start of a file.
pub struct Sample {
    name: PathBuf,
    bytes: Vec<u8>,
}

impl Sample {
    pub fn take(input: Input) -> Result<Self> {
        let (name, mut bytes) = (input.name().to_owned(), Vec::new());
        (input.into_reader().take(MAX_BYTES as u64).read_to_end(&mut bytes))
            .map_err(|cause| Error::io("read", &name, cause))?;
        Ok(Self { name, bytes })
    }

    fn input(&self) -> Input {
        Input::from_bytes(&self.name, &self.bytes)
    }

    /// Hex for text, and else raw.
    pub fn plain_format(&self) -> Format {
        if looks_like_text(self.input().start()) {
            Format::Hex
        } else {
            Format::Raw
        }
    }

    /// The format that it looks like when it is read in `format`, if that is another one.
    pub fn likelier_format(&self, format: Format) -> Option<Format> {
        let mut reader = SymbolReader::new(self.input(), format, if format == Format::Raw { 8 } else { 12 });
        // What came before an error counts as well.
        let _ = reader.read(1 << 16, false);
        reader.likelier_format()
    }

    /// Every sensible reading from `skip` symbols on, the likeliest first. Symbols have `m` bits if that is known.
    pub fn readings(&self, format: Format, m: Option<usize>, skip: usize) -> Result<Vec<Capture>> {
        let widths = match (m, format) {
            (Some(m), _) => vec![m],
            // Each stands for all widths that take as many bytes or digits.
            (None, Format::Raw) => vec![12, 8],
            (None, Format::Hex) => vec![8, 12, 4],
            (None, Format::Dec) => vec![12],
            (None, _) => vec![8, 10, 6, 9, 4, 5, 7, 3, 11, 12],
        };
        let (mut captures, mut errors) = (Vec::<Capture>::new(), Vec::new());
        for width in widths {
            let mut reader = SymbolReader::new(self.input(), format, width);
            match reader.skip(skip).and_then(|()| self.read(&mut reader, format)) {
                Ok(capture) if captures.iter().any(|earlier| earlier.symbols == capture.symbols) => {}
                Ok(capture) => {
                    // Any digits at all can be read three at a time, and any bits at any width.
                    let reads_anything =
                        capture.width() == 12 || matches!(format, Format::Bits | Format::Packed);
                    captures.push(Capture { is_unlikely: !captures.is_empty() && reads_anything, ..capture });
                }
                Err(error) => errors.push(error),
            }
        }
        if captures.is_empty() {
            // With the widest symbols, the complaint is not about a wrong guess of the width.
            return Err(errors.swap_remove(usize::from(format == Format::Hex && m.is_none())));
        }
        if captures[0].symbols.is_empty() {
            return Err(Error::new(format!("{} holds no symbols", self.name.display())));
        }
        let mut unframed: Vec<_> = captures.iter().filter_map(without_lines).collect();
        unframed.iter_mut().skip(1).for_each(|capture| capture.is_unlikely = true);
        Ok([captures, unframed].concat())
    }

    /// The file as the bits of a line. It has none if it is text with numbers that are no bytes.
    pub fn line(&self, format: Format) -> LineBits {
        let (bits, mut line) = (format.line_symbol_bits(), LineBits::default());
        if let Ok(capture) = self.read(&mut SymbolReader::new(self.input(), format, bits), format) {
            line.extend(&capture.symbols, bits);
        }
        line
    }

    /// The start of a file of soft values.
    pub fn values(&self, format: Format) -> Result<Vec<Symbol>> {
        let values =
            SymbolReader::new(self.input(), format, InnerCode::USUAL_SOFT_BITS).read(MOST_VALUES, false)?;
        values
            .map(|values| values.symbols)
            .ok_or_else(|| Error::new(format!("{} holds no values", self.name.display())))
    }

    fn read(&self, reader: &mut SymbolReader, format: Format) -> Result<Capture> {
        let (mut symbols, mut lengths) = (Vec::new(), Vec::new());
        loop {
            match reader.read(MAX_BYTES, true) {
                Ok(Some(frame)) => {
                    lengths.push(frame.symbols.len());
                    symbols.extend(frame.symbols);
                }
                Ok(None) => break,
                // The end of the sample may fall inside a symbol.
                Err(_) if self.bytes.len() == MAX_BYTES && !symbols.is_empty() => break,
                Err(error) => return Err(error),
            }
        }
        Ok(Capture { symbols, frame_lengths: format.has_lines().then_some(lengths), is_unlikely: false })
    }
}

/// The same symbols, in case the lines are not frames after all.
fn without_lines(capture: &Capture) -> Option<Capture> {
    let lengths = capture.frame_lengths.as_ref()?;
    let looks_framed = lengths.len() > 1 && lengths.iter().any(|&length| length > DUMP_LINE_SYMBOLS);
    (!capture.is_unlikely).then(|| Capture {
        symbols: capture.symbols.clone(),
        frame_lengths: None,
        is_unlikely: looks_framed,
    })
}
