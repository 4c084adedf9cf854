//! A frame is the marker, a header that gives the length, and a shortened word under the scrambler.

use crate::link::marker::Marker;
use crate::link::scrambler::Scrambler;

pub const MARKER: Marker = Marker::AX100;
pub const SCRAMBLER: Scrambler = Scrambler::CCSDS;
/// Bytes in the longest word, and of parity in each.
pub const LONGEST: usize = 255;
pub const PARITY: usize = 32;

/// The header is a word of the Golay code: 12 bits of parity, 4 flags that mean nothing here, and the word's length.
pub const HALF_BITS: usize = 12;
pub const HEADER_BITS: usize = 2 * HALF_BITS;
/// The wrong bits in a header that are corrected.
pub const REPAIRABLE: usize = 3;
/// The parity of each data bit, from the highest down.
pub const GOLAY_ROWS: [u32; HALF_BITS] =
    [0x8ed, 0x1db, 0x3b5, 0x769, 0xed1, 0xda3, 0xb47, 0x68f, 0xd1d, 0xa3b, 0x477, 0xffe];
/// Bits from the end of one word to the start of the next, if no gap lies between.
pub const LEAD_BITS: usize = 32 + HEADER_BITS;

/// A marker that comes up to so many bits early shows a slip that the code could hide.
pub const EARLY_BITS: usize = 8 * PARITY / 2;
/// Each byte that a word lacks makes it 256 times less likely to decode after a slip. From this length up, the next
/// marker is heeded.
pub const NEARLY_LONGEST: usize = LONGEST - 3;

pub fn golay_parity(data: u32) -> u32 {
    let rows = GOLAY_ROWS.iter().rev().enumerate().filter(|(bit, _)| data >> bit & 1 == 1);
    rows.fold(0, |parity, (_, row)| parity ^ row)
}

/// The header with these 12 bits of `data`, of which the low 8 are the length.
pub fn header(data: u32) -> u32 {
    golay_parity(data) << HALF_BITS | data
}
