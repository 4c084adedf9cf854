//! The numbers and line ends of a file, without the punctuation and comments between them.

use super::cells::{Cells, Gap};
use super::number::{value, Item, Number, Separator};
use super::scanner::{Place, Scanner};
use super::title::is_title;
use super::token::Token;
use crate::capture::files::input::Input;
use crate::error::{Error, Result};

pub struct Numbers {
    text: Scanner,
    radix: u32,
    /// The place of the first title that was passed over.
    pub title: Option<Place>,
    pub cells: Cells,
    /// The `$readmemh` address of the next number, once the file has a number or an address.
    address: Option<u64>,
    /// Whether the last token was a number, which a joint may follow.
    follows_number: bool,
    /// Whether the line has had an odd number of quotes.
    is_quoted: bool,
    /// The quote that ends the byte string being read.
    bytes_quote: Option<char>,
    has_ended: bool,
}

impl Numbers {
    pub fn new(input: Input, radix: u32) -> Self {
        let (text, cells) = (Scanner::new(input), Cells::default());
        Self {
            text,
            radix,
            title: None,
            cells,
            address: None,
            follows_number: false,
            is_quoted: false,
            bytes_quote: None,
            has_ended: false,
        }
    }

    pub fn error(&self, place: Place, problem: &str) -> Error {
        self.text.error(place, problem)
    }

    fn check<T>(&self, checked: std::result::Result<T, Gap>) -> Result<T> {
        checked.map_err(|(place, problem)| self.error(place, problem))
    }

    /// Passes over the titles, comments and empty lines at the start of a file of symbols of `m` bits.
    pub fn skip_titles(&mut self, m: usize) -> Result<()> {
        while self.address.is_none() && !self.has_ended {
            let place = self.text.place();
            let starts_with_digit = self.text.want(0, 0)?.starts_with(|c: char| c.is_ascii_digit());
            if place.column == 1 && !starts_with_digit && is_title(self.text.line()?, self.radix, m) {
                self.title.get_or_insert(place);
                self.text.take_until(&[])?;
            }
            match (self.text.peek()?, self.title) {
                (Some((Ok(token), _)), _) if token.is_filler() => _ = self.token()?,
                (None, Some(title)) => {
                    let problem = "this file has words, but no numbers; for its bytes, use --format raw";
                    return Err(self.error(title, problem));
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The next item. The last line has an end too.
    pub fn read(&mut self) -> Result<Option<Item>> {
        while !self.has_ended {
            let item = match self.bytes_quote {
                Some(quote) => self.string_byte(quote)?,
                None => self.token()?,
            };
            if item.is_some() {
                return Ok(item);
            }
        }
        Ok(None)
    }

    /// Takes one token, and gives its item if it is one.
    fn token(&mut self) -> Result<Option<Item>> {
        let place = self.text.place();
        let Some((token, length)) = self.text.peek()? else {
            self.has_ended = true;
            return self.line_end(place);
        };
        let follows_number = std::mem::take(&mut self.follows_number);
        let refuse = |problem: &str| Err(self.error(place, problem));
        match token.map_err(|()| self.unexpected())? {
            Token::Digits => return self.number(self.text.piece_of_run(length), None),
            Token::HexLiteral => return self.number(self.text.piece_of_run(length), Some(16)),
            Token::DecimalLiteral => return self.number(length, Some(10)),
            Token::Float => return self.float(place, length),
            // The quote closes a cell that ends in the digit b.
            Token::BytesStart if self.is_quoted => return self.number(1, None),
            Token::BytesStart => self.start_bytes(place)?,
            Token::LineEnd => {
                self.text.take_line_end(length);
                return self.line_end(place);
            }
            Token::LineComment => return self.text.take_until(&[]).map(|()| None),
            Token::BlockComment => return self.block_comment(place),
            Token::Address => self.check_address(place, length)?,
            Token::Comma => self.cells.comma(match self.text.rest().as_bytes() {
                [b',', b'0'..=b'9', ..] if follows_number => Separator::BareComma,
                [b',', b' ', ..] => Separator::SpacedComma,
                _ => Separator::Cell,
            }),
            Token::Tab => self.cells.tab(),
            Token::Open => self.cells.bracket(true),
            Token::Close => self.cells.bracket(false),
            Token::Quote => self.is_quoted = !self.is_quoted,
            Token::Space => {}
            // 1f:a0 and 1f-a0 are lists, but "10: 1f" is an offset and "-1" is negative.
            Token::Joint if follows_number && self.text.rest()[1..].starts_with(is_digit) => {}
            Token::Joint => return Err(self.unexpected()),
            Token::Prefix => return refuse("this prefix has no digits after it"),
            Token::OtherLiteral => {
                return refuse("only hexadecimal and decimal numbers are read, such as 8'h1f")
            }
            Token::CellError => {
                let cell = self.text.rest()[..length].trim_end_matches([',', ';', '\t']);
                return refuse(&format!("{cell} is a spreadsheet's error; write ?? for an unknown symbol, or \"# \" before a remark"));
            }
        }
        self.text.take(length);
        Ok(None)
    }

    fn number(&mut self, length: usize, radix: Option<u32>) -> Result<Option<Item>> {
        let (place, text) = (self.text.place(), self.text.take(length));
        let digits = match radix {
            None => text,
            Some(10) => text.rsplit(['d', 'D']).next().unwrap_or(text),
            Some(_) => text.trim_end_matches(['h', 'H']).rsplit(['x', 'X', 'h', 'H']).next().unwrap_or(text),
        };
        let digits = digits.bytes().filter(|&byte| byte != b'_').collect();
        // Only the rest of a long run may follow with nothing between.
        if self
            .text
            .rest()
            .starts_with(|next: char| next.is_alphanumeric() && !(is_digit(next) && length > 1000))
        {
            return Err(self.unexpected());
        }
        self.emit(digits, place, radix)
    }

    fn float(&mut self, place: Place, length: usize) -> Result<Option<Item>> {
        let number: f64 = self.text.take(length).parse().unwrap_or(f64::NAN);
        if number.fract() != 0.0 || self.text.rest().starts_with(char::is_alphanumeric) {
            return Err(self.error(place, "this is not a symbol; save whole numbers, without decimals"));
        }
        self.emit(number.to_string().into(), place, Some(10))
    }

    fn emit(&mut self, digits: Vec<u8>, place: Place, radix: Option<u32>) -> Result<Option<Item>> {
        let separator = self.cells.number(place);
        self.address = Some(self.address.unwrap_or(0).wrapping_add(1));
        self.follows_number = true;
        Ok(Some(Item::Number(Number { digits, place, radix, separator: self.check(separator)? })))
    }

    fn line_end(&mut self, place: Place) -> Result<Option<Item>> {
        self.is_quoted = false;
        let checked = self.cells.line_end(place);
        self.check(checked).map(|()| Some(Item::LineEnd))
    }

    fn start_bytes(&mut self, place: Place) -> Result<()> {
        const ENOUGH: usize = 64;
        let text = self.text.want(2, ENOUGH)?;
        let quote = char::from(text.as_bytes()[1]);
        let body = text[2..].split(quote).next().unwrap_or_default();
        if !body.is_empty() && body.chars().take(ENOUGH).all(|c| c.is_ascii_hexdigit()) {
            return Err(
                self.error(place, "these may be digits or the bytes that spell them; for digits, drop the b")
            );
        }
        self.bytes_quote = Some(quote);
        Ok(())
    }

    /// The next byte of one of Python's byte strings, as `repr` writes them.
    fn string_byte(&mut self, quote: char) -> Result<Option<Item>> {
        let place = self.text.place();
        let (byte, length) = match *self.text.want(0, 3)?.as_bytes() {
            [end, ..] if char::from(end) == quote => {
                self.bytes_quote = None;
                self.text.take(1);
                return Ok(None);
            }
            [b'\\', b'x', high, low, ..] => (value(&[high, low], 16), 4),
            [b'\\', b'n', ..] => (Some(10), 2),
            [b'\\', b'r', ..] => (Some(13), 2),
            [b'\\', b't', ..] => (Some(9), 2),
            [b'\\', byte @ (b'\\' | b'\'' | b'"'), ..] => (Some(byte.into()), 2),
            [byte @ b' '..=b'~', ..] if byte != b'\\' => (Some(byte.into()), 1),
            _ => (None, 0),
        };
        let byte = byte.ok_or_else(|| {
            self.error(place, "a byte string needs \\xNN, a character or its closing quote here")
        })?;
        self.text.take(length);
        self.emit(format!("{byte:02x}").into(), place, Some(16))
    }

    fn check_address(&mut self, place: Place, length: usize) -> Result<()> {
        let digits = self.text.rest()[1..length].replace('_', "");
        match (value(digits.as_bytes(), 16).filter(|_| !digits.is_empty()), self.address) {
            (None, _) => Err(self.error(place, "@ needs a hexadecimal address after it")),
            (Some(given), Some(next)) if given != next => Err(self.error(
                place,
                &format!("address @{given:x} leaves a gap or goes back; symbols must be in order, and @{next:x} is next"),
            )),
            (given, _) => {
                self.address = given;
                Ok(())
            }
        }
    }

    /// A comment over several lines ends the line on which it starts.
    fn block_comment(&mut self, start: Place) -> Result<Option<Item>> {
        self.text.take(2);
        loop {
            self.text.take_until(&['*'])?;
            match self.text.want(0, 1)?.as_bytes() {
                [] => return Err(self.error(start, "this comment is never closed with */")),
                [b'*', b'/', ..] => break,
                [b'*', ..] => _ = self.text.take(1),
                [b'\r', b'\n', ..] => self.text.take_line_end(2),
                _ => self.text.take_line_end(1),
            }
        }
        self.text.take(2);
        if self.text.place().line > start.line {
            return self.line_end(start);
        }
        Ok(None)
    }

    /// An error about the next character.
    fn unexpected(&self) -> Error {
        let base = if self.radix == 16 { "hexadecimal" } else { "decimal" };
        let problem = match self.text.rest().chars().next().unwrap_or_default() {
            ':' => "':' ends an offset or a label; keep only the symbols, as `xxd -p` does".to_owned(),
            '.' => "'.' is not part of a symbol; save whole numbers, without decimals".to_owned(),
            found if found.is_control() || found == char::REPLACEMENT_CHARACTER => {
                format!("{found:?} does not belong in text; save it as UTF-8, or use --format raw")
            }
            found => format!("{found:?} is not a {base} digit; start titles and remarks with #"),
        };
        self.error(self.text.place(), &problem)
    }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_hexdigit() || c == '?'
}
