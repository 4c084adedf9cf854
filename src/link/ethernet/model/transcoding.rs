//! Four scrambled blocks as 257 bits, and back.

use super::block::{bits, number, Block, PayloadScrambler};
use crate::code::Symbol;
use crate::link::ethernet::format::{CONTROL, DATA, GROUP_BLOCKS, INVALID, TYPES};

pub fn transcode(blocks: &[Block]) -> Vec<Symbol> {
    let mut group: Vec<Symbol> = blocks.iter().flat_map(|block| bits(block.payload, 64)).collect();
    let is_valid = blocks.iter().all(|block| [DATA, CONTROL].contains(&block.header));
    match blocks.iter().position(|block| block.header == CONTROL || !is_valid) {
        None => group.insert(0, 1),
        Some(cut) => {
            group.drain(64 * cut + 4..64 * cut + 8);
            let flags = blocks.iter().map(|block| Symbol::from(block.header == DATA || !is_valid));
            group.splice(..0, [0].into_iter().chain(flags));
        }
    }
    (0..5).for_each(|bit| group[bit] ^= group[bit + 8]);
    group
}

/// `last` is the payload before the group.
pub fn detranscode(group: &[Symbol], mut last: u64) -> Vec<Block> {
    let mut group = group.to_vec();
    (0..5).for_each(|bit| group[bit] ^= group[bit + 8]);
    if group[0] == 1 {
        return group[1..].chunks(64).map(|payload| Block::data(number(payload))).collect();
    }
    let flags: Vec<Symbol> = group.drain(..=GROUP_BLOCKS).skip(1).collect();
    let first_control = flags.iter().position(|&flag| flag == 0);
    let cut = first_control.unwrap_or(0);
    group.splice(64 * cut + 4..64 * cut + 4, [0; 4]);
    let block = |(index, payload): (usize, &[Symbol])| {
        let header = first_control.map_or(INVALID, |_| [CONTROL, DATA][usize::from(flags[index])]);
        let mut block = Block { header, payload: number(payload) };
        if index == cut {
            // With zeros in the gap, the descrambler shows the type's low half, and its own bits above that.
            let seen = PayloadScrambler(last).descramble(block).payload as u8;
            let kind = TYPES.into_iter().find(|kind| kind & 0xf == seen & 0xf);
            block.payload |= u64::from((kind.unwrap_or(0) ^ seen) & 0xf0);
            block.header = kind.map_or(INVALID, |_| header);
        }
        last = block.payload;
        block
    };
    group.chunks(64).enumerate().map(block).collect()
}
