//! Telling text from binary data by the first bytes of a file.

use super::number::Item;
use super::numbers::Numbers;
use crate::capture::files::input::Input;

/// Whether `start` reads as hexadecimal or decimal numbers.
pub fn looks_like_numbers(start: &[u8]) -> bool {
    const ENOUGH_DIGITS: usize = 512;
    const TOO_FEW_DIGITS: usize = 4;
    let mut numbers = Numbers::new(Input::from_bytes("".as_ref(), start), 16);
    numbers.cells.are_rows_frames = true;
    let mut digits = 0;
    while digits < ENOUGH_DIGITS {
        match numbers.read() {
            Ok(Some(Item::Number(number))) => digits += number.digits.len(),
            Ok(Some(Item::LineEnd)) => {}
            Ok(None) => break,
            Err(_) => return false,
        }
    }
    digits >= TOO_FEW_DIGITS
}

/// Whether `start` is text of any kind, which codewords, with their parity, hardly ever are.
pub fn looks_like_text(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let is_printable = |c: char| c != char::REPLACEMENT_CHARACTER && (c.is_whitespace() || !c.is_control());
    // The last character may have been cut in two.
    (!text.is_empty() && text.chars().rev().skip(1).all(is_printable)) || looks_like_numbers(start)
}
