//! Half a block: the four characters that a MAC sends at once.

use super::block::Block;
use crate::link::ethernet::format::{DATA, ERROR_BLOCK};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Data(u32),
    /// Four control characters of 7 bits.
    Control(u32),
    /// A start character, and three octets.
    Start(u32),
    /// Three octets, and above them the code of their ordered set.
    Ordered(u32),
    /// So many octets, a terminate character, and idles.
    Terminate(usize, u32),
    Error,
}

use Column::*;

/// The types of block that end a frame after 0 to 7 octets.
const TERMINATES: [u8; 8] = [0x87, 0x99, 0xaa, 0xb4, 0xcc, 0xd2, 0xe1, 0xff];

impl Column {
    pub const IDLE: Self = Control(0);

    /// The halves of a block that is not scrambled, by figure 49-7.
    pub fn split(block: Block) -> [Self; 2] {
        let field = |from: usize, bits: usize| (block.payload >> from & ((1 << bits) - 1)) as u32;
        let [low_control, high_control] = [8, 36].map(|from| Control(field(from, 28)));
        let (low_set, high_set) = (Ordered(field(8, 28)), Ordered(field(40, 24) | field(36, 4) << 24));
        let octets = block.kind().and_then(|kind| TERMINATES.iter().position(|&own| own == kind));
        match (block.kind(), octets) {
            _ if block.header == DATA => [Data(field(0, 32)), Data(field(32, 32))],
            (_, Some(count @ ..4)) => [Terminate(count, field(8, 8 * count)), high_control],
            (_, Some(count)) => [Data(field(8, 32)), Terminate(count - 4, field(40, 8 * (count - 4)))],
            (Some(0x1e), _) => [low_control, high_control],
            (Some(0x2d), _) => [low_control, high_set],
            (Some(0x33), _) => [low_control, Start(field(40, 24))],
            (Some(0x66), _) => [low_set, Start(field(40, 24))],
            (Some(0x55), _) => [low_set, high_set],
            (Some(0x4b), _) => [low_set, high_control],
            (Some(0x78), _) => [Start(field(8, 24)), Data(field(32, 32))],
            _ => [Error; 2],
        }
    }

    /// The block with these halves, or one of errors if there is none.
    pub fn join(low: Self, high: Self) -> Block {
        let at = |from: usize, bits: u32| u64::from(bits) << from;
        let set = |bits: u32| at(40, bits & 0xff_ffff) | at(36, bits >> 24);
        let (kind, fields) = match (low, high) {
            (Data(low), Data(high)) => return Block::data(at(0, low) | at(32, high)),
            (Control(low), Control(high)) => (0x1e, at(8, low) | at(36, high)),
            (Control(low), Ordered(high)) => (0x2d, at(8, low) | set(high)),
            (Control(low), Start(high)) => (0x33, at(8, low) | at(40, high)),
            (Ordered(low), Start(high)) => (0x66, at(8, low) | at(40, high)),
            (Ordered(low), Ordered(high)) => (0x55, at(8, low) | set(high)),
            (Ordered(low), Control(high)) => (0x4b, at(8, low) | at(36, high)),
            (Start(low), Data(high)) => (0x78, at(8, low) | at(32, high)),
            (Terminate(count, low), Control(high)) => (TERMINATES[count], at(8, low) | at(36, high)),
            // No block has an ordered set here, so idles take its place.
            (Terminate(count, low), Ordered(_)) => (TERMINATES[count], at(8, low)),
            (Data(low), Terminate(count, high)) => (TERMINATES[4 + count], at(8, low) | at(40, high)),
            _ => return Block::control(ERROR_BLOCK),
        };
        Block::control(u64::from(kind) | fields)
    }

    /// Whether it lies between frames, and holds no frame's end.
    pub fn is_between_frames(self) -> bool {
        matches!(self, Control(_) | Ordered(_))
    }
}
