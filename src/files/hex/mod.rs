//! Hexadecimal text, as people type it and as tools print it: characters, then numbers, then symbols.

mod characters;
mod numbers;
mod reader;

use std::io::Cursor;
use std::path::Path;

pub use reader::Reader;

use super::Frame;

/// Whether `start`, the beginning of a file, reads as hexadecimal.
pub fn resembles(start: &[u8]) -> bool {
    const ENOUGH_DIGITS: usize = 512;
    const TOO_FEW_DIGITS: usize = 4;
    let text = characters::Characters::new(Path::new(""), start, Box::new(Cursor::new(start.to_vec())));
    let mut numbers = numbers::Numbers::new(text);
    let mut digits = 0;
    while digits < ENOUGH_DIGITS {
        match numbers.read() {
            Ok(Some(number)) => digits += number.digits().len(),
            Ok(None) => break,
            Err(_) => return false,
        }
    }
    digits >= TOO_FEW_DIGITS
}

/// One line, with a space between symbols.
pub fn render(frame: &Frame, m: usize) -> Vec<u8> {
    let mut line = Vec::new();
    for (position, symbol) in frame.symbols.iter().enumerate() {
        if position > 0 {
            line.push(b' ');
        }
        if frame.erasures.binary_search(&position).is_ok() {
            line.extend(b"??");
        } else {
            let digit = |place: usize| b"0123456789abcdef"[usize::from(symbol >> (4 * place) & 0xf)];
            line.extend((0..m.div_ceil(4)).rev().map(digit));
        }
    }
    line.push(b'\n');
    line
}
