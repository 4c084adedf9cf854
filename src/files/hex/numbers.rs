//! The numbers in a hex file, without the punctuation and comments between them.

use super::characters::{Characters, Place};
use crate::error::{Error, Result};

/// A longer run of digits comes in pieces, to bound memory. Symbols of 1, 2 or 3 digits divide it.
const PIECE_DIGITS: usize = 24;

/// Punctuation that means nothing. The last three are a byte-order mark, a zero-width space and DOS's end of file.
const SEPARATORS: &str = "}])\"'‘’“”\u{feff}\u{200b}\u{1a}";

/// Hexadecimal digits, or `?` in their place, with nothing between them.
#[derive(Clone, Copy)]
pub struct Number {
    digits: [u8; PIECE_DIGITS],
    length: usize,
    pub place: Place,
    /// Written as one value: `0x1f`, `\x1f`, `8'h1f` or `1fh`.
    pub is_literal: bool,
    /// Goes on from the piece before it.
    pub is_continuation: bool,
}

impl Number {
    pub fn digits(&self) -> &[u8] {
        &self.digits[..self.length]
    }
}

/// The value of up to 16 `digits`, unless one of them is `?`.
pub fn value(digits: &[u8]) -> Option<u64> {
    digits.iter().try_fold(0, |value, &digit| Some(value << 4 | u64::from(char::from(digit).to_digit(16)?)))
}

fn is_digit(c: char) -> bool {
    c.is_ascii_hexdigit() || c == '?'
}

pub struct Numbers {
    text: Characters,
    inside_run: bool,
    /// The `$readmemh` address of the next number, once the file has one.
    address: Option<u64>,
}

impl Numbers {
    pub fn new(text: Characters) -> Self {
        Self { text, inside_run: false, address: None }
    }

    pub fn error(&self, place: Place, problem: &str) -> Error {
        self.text.error(place, problem)
    }

    /// The next number, or `None` at the end of the file.
    pub fn read(&mut self) -> Result<Option<Number>> {
        if self.inside_run {
            let piece = Number { is_continuation: true, ..self.digits()? };
            return self.finish(piece).map(Some);
        }
        let mut commas = 0;
        loop {
            let place = self.text.place();
            if self.text.peek()?.is_some_and(is_digit) {
                // Skipping it would move every symbol after it.
                if commas > 1 {
                    return Err(self
                        .error(place, "the cell before this one is empty; write ?? for an unknown symbol"));
                }
                return self.number().map(Some);
            }
            match self.text.take_if(|_| true)? {
                None => return Ok(None),
                Some('\\') if self.text.skip("x")? => return self.literal(place).map(Some),
                Some('\'') if self.text.skip("hH")? => return self.literal(place).map(Some),
                Some(',' | ';') => commas += 1,
                Some('\n' | '{' | '[' | '(') => commas = 0,
                Some('#') => self.skip_line()?,
                Some('/') if self.text.skip("/")? => self.skip_line()?,
                Some('/') if self.text.skip("*")? => self.skip_block_comment(place)?,
                Some('@') => self.check_address(place)?,
                Some(other) if other.is_whitespace() || SEPARATORS.contains(other) => {}
                Some(other) => return Err(self.unexpected(place, other)),
            }
        }
    }

    fn number(&mut self) -> Result<Number> {
        let number = self.digits()?;
        if number.digits() == b"0" && self.text.skip("xX")? {
            return self.literal(number.place);
        }
        if self.text.skip("'")? {
            if self.text.skip("hH")? {
                return self.literal(number.place);
            }
            // Not a closing quote, but 8'd12 or b'12'.
            if self.text.peek()?.is_some_and(|next| next.is_alphanumeric() || next == '\\') {
                return Err(self.error(number.place, "only hexadecimal is read, such as 1f, 0x1f or 8'h1f"));
            }
        }
        let is_literal = self.text.skip("hH")?;
        self.finish(Number { is_literal, ..number })
    }

    /// The digits after a prefix that starts at `place`.
    fn literal(&mut self, place: Place) -> Result<Number> {
        let number = self.digits()?;
        if number.length == 0 {
            return Err(self.error(place, "this prefix has no digits after it"));
        }
        self.finish(Number { place, is_literal: true, ..number })
    }

    fn digits(&mut self) -> Result<Number> {
        let (mut digits, mut length, place) = ([0; PIECE_DIGITS], 0, self.text.place());
        while let Some(next) =
            self.text.take_if(|next| next == '_' || is_digit(next) && length < PIECE_DIGITS)?
        {
            if next != '_' {
                digits[length] = next as u8;
                length += 1;
            }
        }
        Ok(Number { digits, length, place, is_literal: false, is_continuation: false })
    }

    fn finish(&mut self, number: Number) -> Result<Number> {
        self.inside_run = number.length == PIECE_DIGITS && self.text.peek()?.is_some_and(is_digit);
        if self.inside_run {
            return Ok(number);
        }
        self.address = Some(self.address.unwrap_or(0).wrapping_add(1));
        let place = self.text.place();
        if let Some(letter) = self.text.take_if(char::is_alphanumeric)? {
            return Err(self.unexpected(place, letter));
        }
        // 1f:a0 and 1f-a0 are lists, but "10: 1f" is an offset and "-1" is negative.
        if let Some(joint) = self.text.take_if(|next| next == ':' || next == '-')? {
            if !self.text.peek()?.is_some_and(is_digit) {
                return Err(self.unexpected(place, joint));
            }
        }
        Ok(number)
    }

    fn check_address(&mut self, place: Place) -> Result<()> {
        let number = self.digits()?;
        let given = value(number.digits()).filter(|_| (1..=16).contains(&number.length));
        match (given, self.address) {
            (None, _) => Err(self.error(place, "@ needs a hexadecimal address after it")),
            (Some(given), Some(next)) if given != next => Err(self.error(
                place,
                &format!("address @{given:x} leaves a gap or goes back; symbols must be in order, and @{next:x} is next"),
            )),
            _ => {
                self.address = given;
                Ok(())
            }
        }
    }

    fn skip_line(&mut self) -> Result<()> {
        while self.text.take_if(|next| next != '\n')?.is_some() {}
        Ok(())
    }

    fn skip_block_comment(&mut self, start: Place) -> Result<()> {
        while let Some(next) = self.text.take_if(|_| true)? {
            if next == '*' && self.text.skip("/")? {
                return Ok(());
            }
        }
        Err(self.error(start, "this comment is never closed with */"))
    }

    fn unexpected(&self, place: Place, found: char) -> Error {
        let problem = match found {
            ':' => "':' ends an offset or a label; keep only the symbols, as `xxd -p` does".to_owned(),
            _ if found.is_control() && !found.is_whitespace() || found == char::REPLACEMENT_CHARACTER => {
                format!("{found:?} does not belong in text; for a binary file, use --format raw")
            }
            _ => format!("{found:?} is not a hexadecimal digit; start titles and remarks with #"),
        };
        self.error(place, &problem)
    }
}
