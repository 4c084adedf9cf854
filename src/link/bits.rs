//! A window on a stream of bits.

use crate::code::Symbol;

/// The latest bits of a line, eight to a byte with the first in time highest. Positions count from the line's start.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineBits {
    bytes: Vec<u8>,
    /// Whole bytes before `bytes` that are gone.
    forgotten: u64,
    end: u64,
}

impl LineBits {
    /// The number of bits so far.
    pub fn end(&self) -> u64 {
        self.end
    }

    /// Adds the low `count` bits of `value`, from the highest on.
    pub fn push(&mut self, value: u64, mut count: usize) {
        while count > 0 {
            let free = 8 - (self.end % 8) as usize;
            let taken = free.min(count);
            if free == 8 {
                self.bytes.push(0);
            }
            count -= taken;
            let last = self.bytes.len() - 1;
            self.bytes[last] |= ((value >> count) as u8) << (8 - taken) >> (8 - free);
            self.end += taken as u64;
        }
    }

    pub fn push_zeros(&mut self, count: usize) {
        self.end += count as u64;
        self.bytes.resize((self.end.div_ceil(8) - self.forgotten) as usize, 0);
    }

    /// Adds zeros up to a multiple of so many `bits`.
    pub fn push_zeros_to_fill(&mut self, bits: usize) {
        self.push_zeros((self.end.next_multiple_of(bits as u64) - self.end) as usize);
    }

    /// Adds symbols of `m` bits.
    pub fn extend(&mut self, symbols: &[Symbol], m: usize) {
        if m == 8 && self.end.is_multiple_of(8) {
            self.bytes.extend(symbols.iter().map(|&symbol| symbol as u8));
            self.end += 8 * symbols.len() as u64;
        } else {
            symbols.iter().for_each(|&symbol| self.push(symbol.into(), m));
        }
    }

    /// The 64 bits before position `end`, the last of them lowest. Zeros stand for those that are gone.
    pub fn before(&self, end: u64) -> u64 {
        let past = (end.div_ceil(8) - self.forgotten) as usize;
        let bytes = self.bytes[past.saturating_sub(9)..past].iter();
        (bytes.fold(0, |bits: u128, &byte| bits << 8 | u128::from(byte)) >> (end.wrapping_neg() % 8)) as u64
    }

    /// Each bit from position `start` on.
    pub fn bits_from(&self, start: u64) -> impl Iterator<Item = bool> + '_ {
        (start..self.end).map(|at| self.bytes[(at / 8 - self.forgotten) as usize] << (at % 8) >= 0x80)
    }

    /// `count` symbols of `m` bits from position `start` on.
    pub fn symbols(&self, start: u64, count: usize, m: usize) -> Vec<Symbol> {
        let (bytes, offset) = (&self.bytes[(start / 8 - self.forgotten) as usize..], (start % 8) as usize);
        match (m, offset) {
            (8, 0) => bytes[..count].iter().map(|&byte| byte.into()).collect(),
            (8, _) => {
                let pairs = bytes[..count].iter().zip(&bytes[1..=count]);
                pairs.map(|(&high, &low)| Symbol::from_be_bytes([high, low]) << offset >> 8).collect()
            }
            _ => {
                let symbol =
                    |index: usize| self.before(start + (m * index) as u64) as Symbol & ((1 << m) - 1);
                (1..=count).map(symbol).collect()
            }
        }
    }

    /// Undoes NRZ-M: adds to `changes` whether each bit that it lacks differs from the one before.
    pub fn add_changes_to(&self, changes: &mut Self) {
        while changes.end < self.end {
            let count = (self.end - changes.end).min(32);
            let recent = self.before(changes.end + count);
            changes.push(recent ^ recent >> 1, count as usize);
        }
    }

    /// Takes back the bits from position `end` on.
    pub fn truncate(&mut self, end: u64) {
        let (last_bits, partial) = (self.before(end), (end % 8) as usize);
        self.bytes.truncate((end / 8 - self.forgotten) as usize);
        self.end = end - partial as u64;
        self.push(last_bits, partial);
    }

    /// Frees the whole bytes before `position`.
    pub fn forget_before(&mut self, position: u64) {
        let bytes = (position / 8).saturating_sub(self.forgotten);
        self.bytes.drain(..bytes as usize);
        self.forgotten += bytes;
    }
}
