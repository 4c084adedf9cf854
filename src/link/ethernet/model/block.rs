//! Blocks of 66 bits, and the scrambler of their payloads.

use crate::code::Symbol;
use crate::link::ethernet::format::{CONTROL, DATA, IDLE, STARTS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub header: usize,
    pub payload: u64,
}

impl Block {
    pub const IDLE: Self = Self::control(IDLE as u64);

    pub const fn control(payload: u64) -> Self {
        Self { header: CONTROL, payload }
    }

    pub const fn data(payload: u64) -> Self {
        Self { header: DATA, payload }
    }

    /// From its 66 bits, each in a symbol.
    pub fn from_bits(bits: &[Symbol]) -> Self {
        Self { header: number(&bits[..2]) as usize, payload: number(&bits[2..]) }
    }

    pub fn bits(self) -> impl Iterator<Item = Symbol> {
        bits(self.header as u64, 2).chain(bits(self.payload, 64))
    }

    /// That of a control block that is not scrambled.
    pub fn kind(self) -> Option<u8> {
        (self.header == CONTROL).then_some(self.payload as u8)
    }

    /// Whether no good frame goes on behind it.
    pub fn may_precede_idle(self) -> bool {
        self.header != DATA && !self.kind().is_some_and(|kind| STARTS.contains(&kind))
    }
}

/// The number that up to 64 `bits` are, the first of them lowest.
pub fn number(bits: &[Symbol]) -> u64 {
    bits.iter().rev().fold(0, |number, &bit| number << 1 | u64::from(bit))
}

pub fn bits(number: u64, count: usize) -> impl Iterator<Item = Symbol> {
    (0..count).map(move |bit| (number >> bit & 1) as Symbol)
}

/// `out[i] = in[i] ^ out[i − 39] ^ out[i − 58]`. Its state is the last scrambled payload.
#[derive(Clone, Copy, Debug, Default)]
pub struct PayloadScrambler(pub u64);

impl PayloadScrambler {
    pub fn scramble(&mut self, block: Block) -> Block {
        let early = block.payload ^ self.0 >> 25 ^ self.0 >> 6;
        self.0 = early ^ early << 39 ^ early << 58;
        Block { payload: self.0, ..block }
    }

    pub fn descramble(&mut self, block: Block) -> Block {
        let (last, own) = (std::mem::replace(&mut self.0, block.payload), block.payload);
        Block { payload: own ^ own << 39 ^ own << 58 ^ last >> 25 ^ last >> 6, ..block }
    }
}
