//! From numbers to symbols: `471f` is two symbols in one file, and a mistake in another.

use std::collections::VecDeque;

use super::characters::{Characters, Place};
use super::numbers::{value, Number, Numbers};
use crate::code::Symbol;
use crate::error::Result;
use crate::files::input::Input;
use crate::files::Frame;

/// How many numbers at the start of a file decide how it is written.
const SAMPLE_NUMBERS: usize = 256;
/// A symbol may be padded with zeros up to a 32-bit integer. More digits are always a run of symbols.
const MAX_PADDED_DIGITS: usize = 8;

pub struct Reader {
    numbers: Numbers,
    m: usize,
    /// The numbers that were read ahead to settle `is_grouped`.
    sample: VecDeque<Number>,
    /// Whether a short number, too wide for one symbol, is a group of symbols, as in `471f ff10`.
    is_grouped: bool,
    /// Symbols that are yet to be handed out. `None` is an erasure.
    pending: VecDeque<(Option<Symbol>, Place)>,
}

impl Reader {
    pub fn new(input: Input, m: usize) -> Result<Self> {
        let (name, start) = (input.name().to_owned(), input.start().to_vec());
        let mut numbers = Numbers::new(Characters::new(&name, &start, input.into_reader()));
        let mut sample = VecDeque::new();
        while sample.len() < SAMPLE_NUMBERS {
            let Some(number) = numbers.read()? else { break };
            sample.push_back(number);
            if let [first, second] = sample.make_contiguous() {
                if is_offset_column(first, second) {
                    let problem =
                        "this looks like a dump with offsets; keep only the symbols, as `xxd -p` does";
                    return Err(numbers.error(first.place, problem));
                }
            }
        }
        let is_grouped = is_grouped(sample.make_contiguous(), m);
        Ok(Self { numbers, m, sample, is_grouped, pending: VecDeque::new() })
    }

    /// The next `length` symbols, or as many as are left in the file or, with `by_line`, on the line.
    pub fn read(&mut self, length: usize, by_line: bool) -> Result<Frame> {
        let mut frame = Frame::default();
        while let Some((symbol, place)) = self.peek()? {
            if by_line && frame.line.is_some_and(|line| line != place.line) {
                break;
            }
            if frame.symbols.len() == length {
                if by_line {
                    let problem = format!("a line is one frame, and a frame holds at most {length} symbols");
                    return Err(self.numbers.error(place, &problem));
                }
                break;
            }
            self.pending.pop_front();
            frame.line.get_or_insert(place.line);
            if symbol.is_none() {
                frame.erasures.push(frame.symbols.len());
            }
            frame.symbols.push(symbol.unwrap_or(0));
        }
        Ok(frame)
    }

    fn peek(&mut self) -> Result<Option<(Option<Symbol>, Place)>> {
        if self.pending.is_empty() {
            let number = match self.sample.pop_front() {
                None => self.numbers.read()?,
                sampled => sampled,
            };
            if let Some(number) = number {
                self.split(&number)?;
            }
        }
        Ok(self.pending.front().copied())
    }

    fn split(&mut self, number: &Number) -> Result<()> {
        let (digits, m, width) = (number.digits(), self.m, self.m.div_ceil(4));
        let is_long = number.is_continuation || digits.len() > MAX_PADDED_DIGITS;
        let is_group = self.is_grouped && !number.is_literal && digits.len() % width == 0 && digits != b"??";
        if is_long && digits.len() % width != 0 {
            let end = Place { column: number.place.column + digits.len() - 1, ..number.place };
            let problem =
                format!("this run of digits ends in the middle of a symbol: {m} bits take {width} digits");
            return Err(self.numbers.error(end, &problem));
        }
        let step = if is_long || is_group { width } else { digits.len() };
        for (index, digits) in digits.chunks(step).enumerate() {
            let place = Place { column: number.place.column + index * step, ..number.place };
            let symbol = value(digits);
            if let Some(large) = symbol.filter(|symbol| symbol >> m != 0) {
                let problem = format!(
                    "{large:#x} is too large for a symbol of {m} bits, which ends at {:#x}",
                    (1 << m) - 1
                );
                return Err(self.numbers.error(place, &problem));
            }
            self.pending.push_back((symbol.map(|symbol| symbol as Symbol), place));
        }
        Ok(())
    }
}

/// Whether a file starts as `od` and `hexdump` do: a wide zero, then narrower numbers.
fn is_offset_column(first: &Number, second: &Number) -> bool {
    let width = first.digits().len();
    (4..=MAX_PADDED_DIGITS).contains(&width)
        && value(first.digits()) == Some(0)
        && first.place.line == second.place.line
        && second.digits().len() < width
        && value(second.digits()).is_some()
}

/// Goes by the majority, so that one mistyped symbol is reported, and does not change how all are read.
fn is_grouped(sample: &[Number], m: usize) -> bool {
    let (mut groups, mut singles) = (0, 0);
    for digits in sample.iter().map(Number::digits) {
        match value(digits) {
            _ if digits.len() > MAX_PADDED_DIGITS => groups += 1,
            _ if digits.len() <= m.div_ceil(4) => singles += 1,
            None | Some(0) => {}
            Some(value) if value >> m == 0 => singles += 1,
            Some(_) => groups += 1,
        }
    }
    match sample {
        [_] => true,
        // Nothing but wide zeros: 00 and 0000 are how padded symbols look.
        _ if groups + singles == 0 => sample.iter().any(|number| number.digits().len() > 4),
        _ => groups > singles,
    }
}
