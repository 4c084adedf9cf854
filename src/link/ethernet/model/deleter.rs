//! Making room for markers. `deleter.rs` beside this folder has the reasons for its rules.

use super::block::Block;
use super::column::Column;
use crate::link::ethernet::format::{Sublayer, GROUP_BLOCKS, MOST_OWED, SEQUENCES};

pub struct Deleter {
    period: usize,
    /// Blocks since the last marker's time.
    place: usize,
    owed: usize,
    last: Block,
    /// The column that waits for another, while the stream is shifted by one.
    held: Option<Column>,
}

impl Deleter {
    pub fn new(sublayer: &Sublayer) -> Self {
        Self { period: sublayer.period_blocks(), place: 0, owed: 0, last: Block::data(0), held: None }
    }

    pub fn is_shifted(&self) -> bool {
        self.held.is_some()
    }

    /// Takes a block that is not scrambled, and gives one unless it has made room.
    pub fn pass(&mut self, block: Block) -> Option<Block> {
        let ([low, high], last) = (Column::split(block), std::mem::replace(&mut self.last, block));
        let spare_low = low == Column::IDLE && Column::split(last)[1].is_between_frames();
        let spare_high = high == Column::IDLE && low.is_between_frames();
        let is_sequence =
            block.kind().is_some_and(|kind| SEQUENCES.contains(&kind)) && (block.payload >> 32) as u8 == 0;
        let is_spare = spare_low && high == Column::IDLE || is_sequence && block == last;
        let is_urgent = self.owed > GROUP_BLOCKS || self.owed > 0 && self.place >= self.period / 2;
        let kept = (spare_low || spare_high).then_some(if spare_low { high } else { low });

        let passed = match (self.held, kept) {
            _ if self.owed > MOST_OWED || self.owed > 0 && is_spare => None,
            (None, Some(_)) if is_urgent => {
                self.held = kept;
                None
            }
            (None, _) => Some(block),
            (Some(held), _) => {
                self.held = kept.is_none().then_some(high);
                Some(Column::join(held, kept.unwrap_or(low)))
            }
        };
        self.place = (self.place + 1) % self.period;
        self.owed = self.owed + GROUP_BLOCKS * usize::from(self.place == 0) - usize::from(passed.is_none());
        passed
    }
}
