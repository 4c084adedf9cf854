//! A window on a text file, whatever its encoding, and the place of its start.

use std::io::BufRead;
use std::path::PathBuf;

use logos::Logos;

use super::token::Token;
use crate::capture::files::input::Input;
use crate::error::{Error, Result};

/// A token that ends closer than this to the end of what has been read may go on.
const LOOKAHEAD: usize = 16;
/// A longer token comes in pieces, to bound memory.
const MAX_TOKEN: usize = 4096;
/// Room for a name for each symbol of the longest word.
const MAX_TITLE: usize = 1 << 16;

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

pub struct Scanner {
    name: PathBuf,
    source: Box<dyn BufRead>,
    has_ended: bool,
    text: String,
    taken: usize,
    place: Place,
}

impl Scanner {
    pub fn new(input: Input) -> Self {
        Self {
            name: input.name().into(),
            source: input.into_text(),
            has_ended: false,
            text: String::new(),
            taken: 0,
            place: Place { line: 1, column: 1 },
        }
    }

    pub fn place(&self) -> Place {
        self.place
    }

    pub fn error(&self, Place { line, column }: Place, problem: &str) -> Error {
        Error::new(format!("{}, line {line}, column {column}: {problem}", self.name.display()))
    }

    /// What has been read and not yet taken.
    pub fn rest(&self) -> &str {
        &self.text[self.taken..]
    }

    /// Reads until the rest has more than `length` bytes, holds a space or line end after the first
    /// `settled` of them, or is all that is left. No token goes on past those, so a pipe need not.
    pub fn want(&mut self, settled: usize, length: usize) -> Result<&str> {
        let is_enough =
            |rest: &str| rest.len() > length || rest.bytes().skip(settled).any(|byte| b" \n".contains(&byte));
        while !self.has_ended && !is_enough(self.rest()) {
            self.read_more().map_err(|cause| Error::io("read", &self.name, cause))?;
        }
        Ok(self.rest())
    }

    fn read_more(&mut self) -> std::io::Result<()> {
        let piece = String::from_utf8_lossy(self.source.fill_buf()?);
        let length = piece.len();
        self.text.drain(..std::mem::take(&mut self.taken));
        self.text.push_str(&piece);
        self.source.consume(length);
        self.has_ended = length == 0;
        Ok(())
    }

    /// The rest of the line, which is not taken. It is empty if the line is too long to hold.
    pub fn line(&mut self) -> Result<&str> {
        while !self.has_ended && !self.rest().contains(['\r', '\n']) {
            if self.rest().len() > MAX_TITLE {
                return Ok("");
            }
            self.read_more().map_err(|cause| Error::io("read", &self.name, cause))?;
        }
        Ok(self.rest().split(['\r', '\n']).next().unwrap_or_default())
    }

    /// The next token and its length, with `Err` for a character that starts none. It is not taken.
    pub fn peek(&mut self) -> Result<Option<(std::result::Result<Token, ()>, usize)>> {
        loop {
            let mut lexer = Token::lexer(self.rest());
            let (token, length, known) = (lexer.next(), lexer.span().end, self.rest().len());
            if length >= MAX_TOKEN || self.want(length.saturating_sub(1), length + LOOKAHEAD)?.len() == known
            {
                return Ok(token.map(|token| (token, length)));
            }
        }
    }

    /// Takes `length` bytes of one line.
    pub fn take(&mut self, length: usize) -> &str {
        let taken = &self.text[self.taken..][..length];
        self.taken += length;
        self.place.column += taken.chars().count();
        taken
    }

    /// Takes a line end of `length` bytes.
    pub fn take_line_end(&mut self, length: usize) {
        self.taken += length;
        self.place = Place { line: self.place.line + 1, column: 1 };
    }

    /// Takes characters up to the line's end, or to one of `stops`.
    pub fn take_until(&mut self, stops: &[char]) -> Result<()> {
        while !self.want(0, 0)?.is_empty() {
            let end = self.rest().find(|c| c == '\r' || c == '\n' || stops.contains(&c));
            self.take(end.unwrap_or(self.rest().len()));
            if end.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// How much of the next `length` digits to take now. If they may go on, the piece is a whole number
    /// of symbols of any width, and leaves enough to be known as a run.
    pub fn piece_of_run(&self, length: usize) -> usize {
        const DIGITS_IN_COMMON: usize = 6;
        if length < MAX_TOKEN {
            return length;
        }
        let digits = self.rest()[..MAX_TOKEN / 2].bytes().enumerate().filter(|&(_, byte)| byte != b'_');
        digits
            .step_by(DIGITS_IN_COMMON)
            .last()
            .map_or(length, |(index, _)| if index == 0 { length } else { index })
    }
}
