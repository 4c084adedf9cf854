//! From numbers to symbols and frames.

use std::collections::VecDeque;

use super::doubts::Doubts;
use super::grouping::Grouping;
use super::number::{value, Item, Number, MAX_PADDED_DIGITS};
use super::numbers::Numbers;
use super::scanner::Place;
use crate::capture::files::format::Format;
use crate::capture::files::frame::Frame;
use crate::capture::files::input::Input;
use crate::code::Symbol;
use crate::error::Result;

/// How far to read ahead through zeros, for numbers that show how the file is written.
const MAX_AHEAD: usize = 1 << 18;

pub struct Reader {
    numbers: Numbers,
    radix: u32,
    m: usize,
    /// What was read ahead to settle `is_grouped`.
    ahead: VecDeque<Item>,
    grouping: Grouping,
    /// Whether a short number, too wide for one symbol, is a group of them. The first such number settles it.
    is_grouped: Option<bool>,
    has_started: bool,
    doubts: Doubts,
    /// Symbols that are yet to be handed out. `None` is an erasure.
    pending: VecDeque<(Option<Symbol>, Place)>,
}

impl Reader {
    pub fn new(input: Input, format: Format, m: usize) -> Self {
        let radix = if format == Format::Dec { 10 } else { 16 };
        Self {
            numbers: Numbers::new(input, radix),
            radix,
            m,
            ahead: VecDeque::new(),
            grouping: Grouping::default(),
            is_grouped: None,
            has_started: false,
            doubts: Doubts::default(),
            pending: VecDeque::new(),
        }
    }

    /// The next `length` symbols, or as many as are left in the file or, with `by_line`, on the line.
    pub fn read(&mut self, length: usize, by_line: bool) -> Result<Frame> {
        self.numbers.cells.are_rows_frames = by_line;
        if !self.has_started {
            self.numbers.skip_titles(self.m)?;
        }
        let mut frame = Frame::default();
        while by_line || frame.symbols.len() < length {
            let Some((symbol, place)) = self.pending.pop_front() else {
                match self.ahead.pop_front().map_or_else(|| self.read_item(), |item| Ok(Some(item)))? {
                    Some(Item::Number(number)) => self.split(&number)?,
                    Some(Item::LineEnd) if !by_line || frame.symbols.is_empty() => {}
                    Some(Item::LineEnd) => break,
                    None => return self.check_doubts().map(|()| frame),
                }
                continue;
            };
            if frame.symbols.len() == length {
                let problem = format!("a line is one frame, and a frame holds at most {length} symbols");
                return Err(self.numbers.error(place, &problem));
            }
            frame.line.get_or_insert(place.line);
            if symbol.is_none() {
                frame.erasures.push(frame.symbols.len());
            }
            frame.symbols.push(symbol.unwrap_or(0));
        }
        Ok(frame)
    }

    pub fn likelier_format(&self) -> Option<Format> {
        self.doubts.likelier_format()
    }

    /// Only the whole file can settle these: its last number may be the first with a letter.
    fn check_doubts(&self) -> Result<()> {
        let doubt = self.doubts.first(self.m, self.numbers.title.is_some());
        doubt.map_or(Ok(()), |(place, problem)| Err(self.numbers.error(place, &problem)))
    }

    fn read_item(&mut self) -> Result<Option<Item>> {
        let item = self.numbers.read()?;
        if let Some(Item::Number(number)) = &item {
            self.grouping.count(number, self.m);
            self.doubts.see(number, self.radix, self.m);
        }
        Ok(item)
    }

    fn settle_grouping(&mut self, number: &Number) -> Result<bool> {
        while self.is_grouped.is_none() && !self.grouping.is_decided() && self.ahead.len() < MAX_AHEAD {
            let Some(item) = self.read_item()? else { break };
            self.ahead.push_back(item);
            if !self.has_started && self.ahead.len() <= 2 && is_offset(number, self.ahead.make_contiguous()) {
                let problem =
                    "this looks like a dump's column of offsets; keep only the symbols, as `xxd -p` does";
                return Err(self.numbers.error(number.place, problem));
            }
        }
        if self.is_grouped.is_none() && self.grouping.is_guess() {
            let problem =
                "wide zeros may be one padded symbol each, or several; write each symbol by itself, unpadded";
            return Err(self.numbers.error(number.place, problem));
        }
        Ok(*self.is_grouped.get_or_insert(self.grouping.is_grouped()))
    }

    fn split(&mut self, number: &Number) -> Result<()> {
        let (digits, m, width) = (&number.digits[..], self.m, self.m.div_ceil(4));
        let is_hex = self.radix == 16;
        let is_long = is_hex && digits.len() > MAX_PADDED_DIGITS;
        if is_long && number.radix == Some(16) {
            let problem = "this one number holds several symbols, and the first may be at either end; \
                           write each by itself, or if the first is on the left, keep only the digits";
            return Err(self.numbers.error(number.place, problem));
        }
        let is_group = is_hex
            && Grouping::matters_for(number, m)
            && self.settle_grouping(number)?
            && digits.len() % width == 0;
        self.has_started = true;
        let at = |index: usize| Place { column: number.place.column + index, ..number.place };
        if is_long && digits.len() % width != 0 {
            let problem =
                format!("this run of digits ends in the middle of a symbol: {m} bits take {width} digits");
            return Err(self.numbers.error(at(digits.len() - 1), &(problem + self.advice())));
        }
        let step = if is_long || is_group { width } else { digits.len() };
        for (index, digits) in digits.chunks(step).enumerate() {
            let symbol = self.symbol(digits, number.radix);
            let place = at(index * step);
            self.pending.push_back((symbol.map_err(|problem| self.numbers.error(place, &problem))?, place));
        }
        Ok(())
    }

    fn symbol(
        &self,
        digits: &[u8],
        stated_radix: Option<u32>,
    ) -> std::result::Result<Option<Symbol>, String> {
        let (m, text) = (self.m, || String::from_utf8_lossy(&digits[..digits.len().min(20)]));
        let largest = (1 << m) - 1;
        match (value(digits, self.radix), self.radix, stated_radix) {
            (_, 16, Some(10)) => {
                Err("only hexadecimal is read, such as 1f, 0x1f or 8'h1f; for decimal, use --format dec"
                    .into())
            }
            (_, 10, Some(16)) => Err("this number is hexadecimal; use --format hex".into()),
            (Some(symbol), ..) if symbol <= largest => Ok(Some(symbol as Symbol)),
            _ if digits.contains(&b'?') => Ok(None),
            (Some(large), 16, _) => Err(format!(
                "{large:#x} is too large for a symbol of {m} bits, which ends at {largest:#x}{}",
                self.advice()
            )),
            _ if !digits.iter().all(u8::is_ascii_digit) => Err(format!(
                "{} is not a decimal number; for hexadecimal, use --format hex, and start a header with #",
                text()
            )),
            _ => Err(format!("{} is too large for a symbol of {m} bits, which ends at {largest}", text())),
        }
    }

    /// What to add to a complaint about a hexadecimal number.
    fn advice(&self) -> &'static str {
        match self.likelier_format() {
            Some(Format::Bits) => "; the numbers look binary, for which there is --format bits",
            _ if self.doubts.may_be_decimal() => "; if the numbers are decimal, use --format dec",
            _ => "",
        }
    }
}

/// Whether a file starts as a dump does: a wide zero or any wide number, and then narrower ones.
fn is_offset(first: &Number, next: &[Item]) -> bool {
    let is_narrower = |item: &Item| matches!(item, Item::Number(number) if number.radix.is_none() && number.digits.len() < first.digits.len() && !number.digits.contains(&b'?'));
    first.digits.len() >= 4
        && next.iter().all(is_narrower)
        && (next.len() == 2 || value(&first.digits, 16) == Some(0))
}
