//! The ways to read a capture whose symbol width is not known yet.

use std::io::{Cursor, Read};

use super::input::Input;
use super::{Format, SymbolReader};
use crate::error::{Error, Result};
use crate::model::detect::Capture;

/// Detection looks at this much of a file.
const MAX_BYTES: usize = 4 << 20;
/// Lines up to this long may be a dump's line width rather than frames.
const DUMP_LINE_SYMBOLS: usize = 64;

/// Every sensible reading of the start of `input`, the likeliest first.
pub fn readings(input: Input, format: Format, m: Option<usize>) -> Result<Vec<Capture>> {
    let name = input.name().to_owned();
    let mut bytes = Vec::new();
    (input.into_reader().take(MAX_BYTES as u64).read_to_end(&mut bytes))
        .map_err(|cause| Error::io("read", &name, cause))?;
    let is_cut = bytes.len() == MAX_BYTES;
    // Each stands for all widths that take as many bytes or digits.
    let widths = match (m, format) {
        (Some(m), _) => vec![m],
        (None, Format::Raw) => vec![12, 8],
        (None, Format::Hex) => vec![8, 12, 4],
    };
    let (mut readings, mut errors) = (Vec::<Capture>::new(), Vec::new());
    for width in widths {
        let reader = Input::new(&name, Cursor::new(bytes.clone()))?;
        match read(reader, format, width, is_cut) {
            Ok(capture) if readings.iter().any(|earlier| earlier.symbols == capture.symbols) => {}
            // Any digits at all can be read three at a time.
            Ok(capture) => readings
                .push(Capture { is_long_shot: !readings.is_empty() && capture.width() == 12, ..capture }),
            Err(error) => errors.push(error),
        }
    }
    if readings.is_empty() {
        // With the widest symbols, the complaint is not about a wrong guess of the width.
        return Err(errors.swap_remove(usize::from(format == Format::Hex && m.is_none())));
    }
    let unframed: Vec<_> = readings.iter().filter_map(without_lines).collect();
    Ok([readings, unframed].concat())
}

fn read(input: Input, format: Format, m: usize, is_cut: bool) -> Result<Capture> {
    let mut reader = SymbolReader::new(input, format, m)?;
    let (mut symbols, mut lengths) = (Vec::new(), Vec::new());
    loop {
        match reader.read(MAX_BYTES, true) {
            Ok(Some(frame)) => {
                lengths.push(frame.symbols.len());
                symbols.extend(frame.symbols);
            }
            Ok(None) => break,
            // The cut may fall inside a symbol.
            Err(_) if is_cut && !symbols.is_empty() => break,
            Err(error) => return Err(error),
        }
    }
    Ok(Capture { symbols, frame_lengths: (format == Format::Hex).then_some(lengths), is_long_shot: false })
}

/// The same symbols, in case the lines are not frames after all.
fn without_lines(capture: &Capture) -> Option<Capture> {
    let lengths = capture.frame_lengths.as_ref()?;
    let looks_framed = lengths.len() > 1 && lengths.iter().any(|&length| length > DUMP_LINE_SYMBOLS);

    (!capture.is_long_shot).then(|| Capture {
        symbols: capture.symbols.clone(),
        frame_lengths: None,
        is_long_shot: looks_framed,
    })
}
