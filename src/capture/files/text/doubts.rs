//! Signs that a file which reads well was meant another way.

use super::number::{value, Number, MAX_PADDED_DIGITS};
use crate::capture::files::format::Format;

/// So many numbers without a letter, or with only 0 and 1, are no accident.
const MANY: usize = 32;

#[derive(Default)]
pub struct Doubts {
    numbers: usize,
    /// Numbers that are hexadecimal for sure, by a letter or a prefix.
    not_decimal: usize,
    /// Numbers whose value depends on the base.
    above_nine: usize,
    has_lone_digit: bool,
    has_leading_zero: bool,
    not_binary: usize,
    ones: usize,
    has_long_binary: bool,
    /// The line of the first literal that holds several symbols.
    bus_line: Option<usize>,
    rows: [Row; 2],
}

/// One of the first two rows.
#[derive(Default)]
struct Row {
    line: usize,
    cells: usize,
    last: Option<u64>,
    /// Cells that are one more than the number before them.
    steps: usize,
}

impl Doubts {
    pub fn see(&mut self, number: &Number, radix: u32, m: usize) {
        let (digits, is_bare) = (&number.digits[..], number.radix.is_none());
        self.see_row(number, radix);
        if !is_bare && digits.len() > MAX_PADDED_DIGITS && radix == 16 {
            self.bus_line.get_or_insert(number.place.line);
        }
        if radix != 16 || self.not_decimal > 0 && self.not_binary > 0 || digits.contains(&b'?') {
            return;
        }
        self.numbers += 1;
        let is_decimal = is_bare && digits.len() <= 4 && digits.iter().all(u8::is_ascii_digit);
        self.not_decimal += usize::from(!is_decimal);
        self.above_nine += usize::from(is_decimal && value(digits, 10) > Some(9));
        self.has_lone_digit |= digits.len() == 1;
        self.has_leading_zero |= digits.len() > 1 && digits[0] == b'0';

        let bits = digits.strip_prefix(b"0b").or(digits.strip_prefix(b"0B")).filter(|bits| !bits.is_empty());
        let is_binary = is_bare && bits.unwrap_or(digits).iter().all(|digit| b"01".contains(digit));
        self.not_binary += usize::from(!is_binary);
        self.ones += usize::from(digits.contains(&b'1'));
        self.has_long_binary |=
            bits.is_some() || digits.len() >= m.min(5) || digits.len() == 1 && self.numbers >= MANY;
    }

    fn see_row(&mut self, number: &Number, radix: u32) {
        let line = number.place.line;
        let Some(row) = self.rows.iter_mut().find(|row| row.line == 0 || row.line == line) else { return };
        let value = value(&number.digits, radix);
        // Read as hexadecimal, a count goes from 9 to 0x10.
        let is_step = |(last, value): (u64, u64)| {
            value.wrapping_sub(last) == 1 || last % 16 == 9 && value.wrapping_sub(last) == 7
        };
        row.steps += usize::from(number.follows_cell && row.last.zip(value).is_some_and(is_step));
        (row.line, row.cells, row.last) = (line, row.cells + 1, value);
    }

    pub fn likelier_format(&self) -> Option<Format> {
        let is_unpadded = self.has_lone_digit && !self.has_leading_zero;
        if self.not_binary == 0 && self.ones > 0 && self.has_long_binary {
            Some(Format::Bits)
        } else {
            (self.not_decimal == 0 && self.above_nine >= if is_unpadded { 1 } else { MANY })
                .then_some(Format::Dec)
        }
    }

    /// Whether every number so far could be decimal.
    pub fn may_be_decimal(&self) -> bool {
        self.not_decimal == 0
    }

    pub fn all(&self) -> Vec<String> {
        let format = self.likelier_format().map(|format| match format {
            Format::Dec => "the numbers look decimal, but are read as hexadecimal; if they are decimal, use --format dec".into(),
            _ => "the numbers look binary, but are read as hexadecimal; if they are bits, drop any 0b and use --format bits".into(),
        });
        let bus = self.bus_line.map(|line| {
            format!(
                "line {line} has one number for several symbols, which are read from its high end; \
                 a core has its first symbol in the low bits, so for bus values this order is backwards"
            )
        });
        let counts_up = |row: &Row| row.cells > 1 && row.steps + 1 == row.cells;
        let [first, second] = &self.rows;
        let header = (counts_up(first) && second.cells > 0 && !counts_up(second)).then(|| {
            format!(
                "line {} counts up and looks like a header, but is read as symbols; start a header with #",
                first.line
            )
        });
        [format, bus, header].into_iter().flatten().collect()
    }
}
