//! Whether `0047` is one padded symbol or two: `471f` is a group in one file, and a mistake in another.

use super::number::{value, Number, MAX_PADDED_DIGITS};

/// How many numbers decide how a file is written.
const ENOUGH_VOTES: usize = 256;

/// Goes by the majority, so that one mistyped symbol is reported, and does not change how all are read.
#[derive(Default)]
pub struct Grouping {
    numbers: usize,
    groups: usize,
    singles: usize,
}

impl Grouping {
    /// Whether the way to read `number` depends on the vote.
    pub fn matters_for(number: &Number, m: usize) -> bool {
        let (length, width) = (number.digits.len(), m.div_ceil(4));
        number.radix.is_none() && (width + 1..=MAX_PADDED_DIGITS).contains(&length) && number.digits != b"??"
    }

    pub fn count(&mut self, number: &Number, m: usize) {
        let length = number.digits.len();
        self.numbers += 1;
        match value(&number.digits, 16) {
            _ if length > MAX_PADDED_DIGITS => self.groups += 1,
            _ if length <= m.div_ceil(4) => self.singles += 1,
            // Wide zeros have no vote.
            None | Some(0) => {}
            Some(value) if value >> m == 0 => self.singles += 1,
            Some(_) => self.groups += 1,
        }
    }

    /// No file of padded symbols has more than a few that are too large.
    pub fn is_decided(&self) -> bool {
        self.groups + self.singles >= ENOUGH_VOTES || self.groups > self.singles + 8
    }

    /// Whether nothing but wide zeros came, which can be read either way.
    pub fn is_guess(&self) -> bool {
        self.numbers > 1 && self.groups + self.singles == 0
    }

    pub fn is_grouped(&self) -> bool {
        self.numbers == 1 || self.groups > self.singles
    }
}
