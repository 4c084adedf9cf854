//! Files that read well as symbols, but may be meant another way. They are refused.
//!
//! rsfec itself writes numbers with spaces between them, and hexadecimal ones in lower case and at one width. No
//! rule here applies to such a file, so that form is also the way to settle any doubt.

use super::number::{value, Number, Separator};
use super::scanner::Place;
use crate::capture::files::format::Format;

/// So many numbers without a letter, or with only 0 and 1, are no accident.
const MANY: usize = 32;

/// Where a file is ambiguous, and what to say.
type Doubt = (Place, String);

#[derive(Default)]
pub struct Doubts {
    digits: Digits,
    commas: Commas,
    rows: [Row; 2],
}

impl Doubts {
    pub fn see(&mut self, number: &Number, radix: u32, m: usize) {
        if radix == 16 {
            self.digits.see(number, m);
        } else {
            self.commas.see(number, m);
        }
        let is_its_row = |row: &&mut Row| row.cells == 0 || row.start.line == number.place.line;
        if let Some(row) = self.rows.iter_mut().find(is_its_row) {
            row.see(number, radix);
        }
    }

    pub fn likelier_format(&self) -> Option<Format> {
        self.digits.likelier_format()
    }

    /// Whether every number so far could be decimal.
    pub fn may_be_decimal(&self) -> bool {
        !self.digits.has_non_decimal
    }

    /// The first doubt about a file that has been read to its end.
    pub fn first(&self, m: usize, has_title: bool) -> Option<Doubt> {
        let [first, second] = &self.rows;
        let goes_on =
            second.counts_up() && (second.first == first.first || is_step(first.last, second.first));
        let problem = if first.counts_up() && !first.is_surely_data && second.cells > 0 && !goes_on {
            "this row counts up, as a header does; start a header with #, or for symbols, \
             write the row in lower case with only spaces between them"
        } else if has_title && first.cells > 1 && is_step(first.first, second.first) {
            "the first column counts up, as row numbers do; delete it, or for symbols, start the header with #"
        } else if self.commas.may_be_decimal_marks() {
            "the commas may be decimal marks or thousands marks, as in 10,0 or 1,024; save plain numbers, with spaces between them"
        } else {
            return self.digits.problem(m).map(|problem| (first.start, problem));
        };
        Some((first.start, problem.into()))
    }
}

/// What the digits of a hexadecimal file say about its base.
#[derive(Default)]
struct Digits {
    numbers: usize,
    /// Numbers whose value depends on whether they are decimal.
    above_nine: usize,
    has_other_width: bool,
    has_non_decimal: bool,
    has_lone_digit: bool,
    has_leading_zero: bool,
    has_non_binary: bool,
    has_one: bool,
    has_long_binary: bool,
    has_binary_prefix: bool,
    has_hex_prefix: bool,
}

impl Digits {
    fn see(&mut self, number: &Number, m: usize) {
        let (digits, is_bare) = (&number.digits[..], number.radix.is_none());
        if digits.contains(&b'?') {
            return;
        }
        self.numbers += 1;
        self.has_other_width |= digits.len() != m.div_ceil(4);
        self.has_hex_prefix |= !is_bare;

        let decimal = value(digits, 10).filter(|value| is_bare && digits.len() <= 4 && value >> m == 0);
        self.has_non_decimal |= decimal.is_none();
        self.above_nine += usize::from(decimal > Some(9));
        self.has_lone_digit |= digits.len() == 1;
        self.has_leading_zero |= digits.len() > 1 && digits[0] == b'0';

        let (is_prefixed, bits) = match digits {
            [b'0', b'b' | b'B', bits @ ..] if !bits.is_empty() => (true, bits),
            _ => (false, digits),
        };
        let is_binary = is_bare && bits.iter().all(|digit| b"01".contains(digit));
        self.has_non_binary |= !is_binary;
        self.has_binary_prefix |= is_binary && is_prefixed;
        self.has_one |= digits.contains(&b'1');
        self.has_long_binary |= digits.len() >= m.min(5) || digits.len() == 1 && self.numbers >= MANY;
    }

    fn likelier_format(&self) -> Option<Format> {
        let is_unpadded = self.has_lone_digit && !self.has_leading_zero;
        if self.has_binary_prefix && (self.has_hex_prefix || !self.has_non_binary)
            || !self.has_non_binary && self.has_one && self.has_long_binary
        {
            Some(Format::Bits)
        } else {
            let enough = if is_unpadded { 1 } else { MANY };
            (!self.has_non_decimal && self.above_nine >= enough).then_some(Format::Dec)
        }
    }

    fn problem(&self, m: usize) -> Option<String> {
        let other_way = match self.likelier_format().filter(|_| self.has_other_width)? {
            Format::Dec => "look decimal; if they are, use --format dec",
            _ => "look binary; if they are, drop any 0b and use --format bits",
        };
        let width = m.div_ceil(4);
        Some(format!(
            "the numbers {other_way}, and for hexadecimal, write each symbol by itself in {width} digit(s)"
        ))
    }
}

/// Whether `10,0` or `1,024` is two decimal numbers, or one as a spreadsheet may write it.
#[derive(Default)]
struct Commas {
    has_pair: bool,
    /// Whether some pair would be no symbol if it were one number.
    has_fraction: bool,
    has_other_separator: bool,
    /// As in `1,2,3` and `1, 2`, where a comma is no decimal mark.
    has_list: bool,
    previous: Separator,
    previous_value: u64,
}

impl Commas {
    fn see(&mut self, number: &Number, m: usize) {
        let value = value(&number.digits, 10).unwrap_or(u64::MAX);
        match number.separator {
            Separator::BareComma if self.previous != Separator::BareComma => {
                self.has_pair = true;
                let is_thousands =
                    number.digits.len() == 3 && (1..=(1 << m) / 1000).contains(&self.previous_value);
                self.has_fraction |= value != 0 && !is_thousands;
            }
            Separator::BareComma | Separator::SpacedComma => self.has_list = true,
            Separator::Cell | Separator::Space => self.has_other_separator = true,
            Separator::LineEnd => {}
        }
        (self.previous, self.previous_value) = (number.separator, value);
    }

    fn may_be_decimal_marks(&self) -> bool {
        self.has_pair && !self.has_list && (self.has_other_separator || !self.has_fraction)
    }
}

/// One of the first two rows.
#[derive(Default)]
struct Row {
    start: Place,
    cells: usize,
    first: Option<u64>,
    last: Option<u64>,
    /// Cells that are one more than the cell before them.
    steps: usize,
    /// Whether some number is written as no column's name is.
    is_surely_data: bool,
}

impl Row {
    fn see(&mut self, number: &Number, radix: u32) {
        let value = value(&number.digits, radix);
        if self.cells == 0 {
            (self.start, self.first) = (number.place, value);
        }
        let is_name = number.digits.first().is_some_and(u8::is_ascii_uppercase);
        self.is_surely_data |= number.radix.is_some() || number.separator == Separator::Space && !is_name;
        self.steps += usize::from(is_step(self.last, value));
        (self.cells, self.last) = (self.cells + 1, value);
    }

    fn counts_up(&self) -> bool {
        self.cells > 1 && self.steps + 1 == self.cells
    }
}

/// Read as hexadecimal, a decimal count goes from 9 to 0x10.
fn is_step(from: Option<u64>, to: Option<u64>) -> bool {
    from.zip(to)
        .is_some_and(|(from, to)| to.wrapping_sub(from) == 1 || from % 16 == 9 && to.wrapping_sub(from) == 7)
}
