//! From a PCS's blocks to the bits of the line.

use super::block::{bits, number, Block, PayloadScrambler};
use super::deleter::Deleter;
use super::transcoding::transcode;
use crate::code::model::Codec;
use crate::code::{Code, Symbol};
use crate::link::ethernet::format::*;

pub struct SublayerTransmitter {
    codec: Codec,
    period: usize,
    descrambler: PayloadScrambler,
    deleter: Deleter,
    scrambler: PayloadScrambler,
    group: Vec<Block>,
    message: Vec<Symbol>,
    pub words: usize,
}

impl SublayerTransmitter {
    pub fn new(sublayer: &Sublayer, code: &Code) -> Self {
        let (descrambler, scrambler, group, message) = Default::default();
        let (codec, deleter) = (Codec::new(code), Deleter::new(sublayer));
        Self { codec, period: sublayer.period, descrambler, deleter, scrambler, group, message, words: 0 }
    }

    /// Takes a scrambled block, and adds to `line` the bits of any word that it completes.
    pub fn send(&mut self, block: Block, line: &mut Vec<Symbol>) {
        let Some(block) = self.deleter.pass(self.descrambler.descramble(block)) else { return };
        if self.message.is_empty() && self.words.is_multiple_of(self.period) {
            self.message.extend(MARKER.into_iter().flat_map(|part| bits(part, 64)).chain([0]));
        }
        self.group.push(self.scrambler.scramble(block));
        if self.group.len() == GROUP_BLOCKS {
            self.message.extend(transcode(&std::mem::take(&mut self.group)));
        }
        if self.message.len() == MESSAGE_BITS {
            let symbols: Vec<_> =
                self.message.chunks(SYMBOL_BITS).map(|symbol| number(symbol) as Symbol).collect();
            line.extend(
                self.codec.encode(&symbols).into_iter().flat_map(|symbol| bits(symbol.into(), SYMBOL_BITS)),
            );
            self.message.clear();
            self.words += 1;
        }
    }

    /// The idle block that the PCS would send next.
    pub fn next_idle(&self) -> Block {
        self.descrambler.clone().scramble(Block::IDLE)
    }

    /// Whether all that it has taken is on the line.
    pub fn is_empty(&self) -> bool {
        self.group.is_empty() && self.message.is_empty() && !self.deleter.is_shifted()
    }
}
