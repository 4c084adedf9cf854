//! From the bits of the line to a PCS's blocks.

use super::block::{bits, number, Block, PayloadScrambler};
use super::transcoding::detranscode;
use crate::code::model::Codec;
use crate::code::{Code, Symbol};
use crate::link::ethernet::format::*;

/// A word that a receiver has taken.
pub struct Received {
    /// The bit of the line at which it starts.
    pub start: u64,
    /// The symbols that were changed, or `None` if it failed.
    pub changed: Option<usize>,
    pub received: Vec<Symbol>,
    pub corrected: Vec<Symbol>,
    /// Scrambled. A word that ends the lock has only one, with an invalid header.
    pub blocks: Vec<Block>,
}

/// The blocks of each lock, without the invalid ones that hardware gives in between.
pub struct SublayerReceiver {
    codec: Codec,
    /// The line from bit `start` on.
    line: Vec<Symbol>,
    start: u64,
    lock: Option<Lock>,
    scrambler: PayloadScrambler,
}

#[derive(Default)]
struct Lock {
    descrambler: PayloadScrambler,
    failures: usize,
    /// Idle blocks that are owed for markers, and whether one may come now.
    owed: usize,
    may_insert: bool,
}

impl SublayerReceiver {
    pub fn new(code: &Code) -> Self {
        Self {
            codec: Codec::new(code),
            line: Vec::new(),
            start: 0,
            lock: None,
            scrambler: PayloadScrambler::default(),
        }
    }

    /// Takes the next bits of the line, and gives the words that they complete.
    pub fn receive(&mut self, line: &[Symbol]) -> Vec<Received> {
        self.line.extend(line);
        let (mut words, mut at) = (Vec::new(), 0);
        while at + WORD_BITS <= self.line.len() {
            let is_wanted = self.lock.is_some() || may_be_marker(number(&self.line[at..at + 64]));
            let word = is_wanted.then(|| self.take(at)).flatten();
            at += if word.is_some() { WORD_BITS } else { 1 };
            words.extend(word);
        }
        self.line.drain(..at);
        self.start += at as u64;
        words
    }

    /// The word at this bit of `line`, unless it fails before there is a lock.
    fn take(&mut self, at: usize) -> Option<Received> {
        let mut word: Vec<_> = self.line[at..at + WORD_BITS]
            .chunks(SYMBOL_BITS)
            .map(|symbol| number(symbol) as Symbol)
            .collect();
        let (received, changed) = (word.clone(), self.codec.decode(&mut word, &[]));
        let message: Vec<_> =
            word.iter().flat_map(|&symbol| bits(symbol.into(), SYMBOL_BITS)).take(MESSAGE_BITS).collect();
        // A dead line's zeros are a codeword.
        let (start, changed) = (self.start + at as u64, changed.filter(|_| number(&message[..64]) != 0));
        let was_locked = self.lock.is_some();
        (was_locked || changed.is_some()).then_some(())?;
        let lock = self.lock.get_or_insert_default();
        // A word's first block is descrambled with the last one's bits.
        let mut follows_failure = lock.failures > 0;
        lock.failures = changed.map_or(lock.failures + 1, |_| 0);
        if lock.failures == FAILURES_TO_UNLOCK {
            self.lock = None;
            return Some(Received {
                start,
                changed,
                received,
                corrected: word,
                blocks: vec![Block { header: INVALID, payload: 0 }],
            });
        }

        let has_marker = (number(&message[..64]) ^ MARKER[0]) & MARKER_MASK == 0 && changed.is_some();
        let mut blocks = Vec::new();
        for (group, bits) in message.chunks(GROUP_BITS).enumerate().skip(has_marker.into()) {
            for (index, block) in (group * GROUP_BLOCKS..).zip(detranscode(bits, lock.descrambler.0)) {
                let is_invalid =
                    std::mem::take(&mut follows_failure) || changed.is_none() && is_spoiled(index);
                let header = if is_invalid { INVALID } else { block.header };
                let block = lock.descrambler.descramble(Block { header, ..block });
                let idles = if lock.may_insert { std::mem::take(&mut lock.owed) } else { 0 };
                blocks.extend(
                    vec![Block::IDLE; idles]
                        .into_iter()
                        .chain([block])
                        .map(|block| self.scrambler.scramble(block)),
                );
                lock.may_insert = block.may_precede_idle();
                lock.owed += GROUP_BLOCKS * usize::from(was_locked && has_marker && index == GROUP_BLOCKS);
            }
        }
        Some(Received { start, changed, received, corrected: word, blocks })
    }
}

fn may_be_marker(line: u64) -> bool {
    MARKER_HALVES.iter().any(|half| (line ^ MARKER[0]) & half == 0)
}
