//! A number as it was written.

use super::scanner::Place;

/// A symbol may be padded with zeros up to a 32-bit integer. More digits are always a run of symbols.
pub const MAX_PADDED_DIGITS: usize = 8;

#[derive(Clone, Debug)]
pub struct Number {
    /// Hexadecimal digits, or `?` in their place.
    pub digits: Vec<u8>,
    pub place: Place,
    /// The base, if the number states it, as `0x1f` and `8'd31` do.
    pub radix: Option<u32>,
    pub separator: Separator,
}

/// What stands before a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Separator {
    #[default]
    LineEnd,
    /// Also any separator between brackets, where there is no table.
    Space,
    /// `1,2`
    BareComma,
    /// `1, 2`
    SpacedComma,
    /// A tab, a semicolon, or a comma beside a quote.
    Cell,
}

#[derive(Clone, Debug)]
pub enum Item {
    Number(Number),
    LineEnd,
}

/// The value of `digits`, unless one is `?` or no digit of this base, or there are too many.
pub fn value(digits: &[u8], radix: u32) -> Option<u64> {
    digits.iter().try_fold(0u64, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    })
}
