//! Words as a link carries them: interleaved, and perhaps in the dual basis.

use super::Codec;
use crate::code::{dual_basis, Code, Symbol};

/// Encodes and decodes frames in which symbol j belongs to word j mod `depth`.
#[derive(Clone)]
pub struct FrameCodec {
    codec: Codec,
    depth: usize,
    dual_basis: bool,
    punctured: usize,
}

impl FrameCodec {
    /// `depth` is at least 1.
    pub fn new(code: &Code, depth: usize, dual_basis: bool) -> Self {
        Self { codec: Codec::new(code), depth, dual_basis, punctured: 0 }
    }

    /// For words that lack so many symbols at their end, which is fewer than their parity.
    pub fn punctured(self, punctured: usize) -> Self {
        Self { punctured, ..self }
    }

    /// The messages followed by their parity. Fewer than k·depth symbols give shortened words.
    pub fn encode(&self, messages: &[Symbol]) -> Vec<Symbol> {
        let mut frame = vec![0; messages.len() + self.depth * (self.codec.code().parity() - self.punctured)];
        for index in 0..self.depth {
            self.put_word(&mut frame, index, &self.codec.encode(&self.word(messages, index)));
        }
        frame
    }

    /// Corrects each word that it can. Gives, for each, the symbols changed, or `None` if it failed.
    pub fn decode(&self, frame: &mut [Symbol], erasures: &[usize]) -> Vec<Option<usize>> {
        let decode_word = |index| {
            let own = erasures.iter().filter(|&position| position % self.depth == index);
            let mut word = self.word(frame, index);
            let unsent = word.len()..word.len() + self.punctured;
            let erasures: Vec<usize> =
                own.map(|position| position / self.depth).chain(unsent.clone()).collect();
            word.resize(unsent.end, 0);
            let filled_in = |word: &[Symbol]| word[unsent].iter().filter(|&&symbol| symbol != 0).count();
            let changed = self.codec.decode(&mut word, &erasures)? - filled_in(&word);
            if changed > 0 {
                self.put_word(frame, index, &word);
            }
            Some(changed)
        };
        (0..self.depth).map(decode_word).collect()
    }

    fn word(&self, frame: &[Symbol], index: usize) -> Vec<Symbol> {
        let mut word = deinterleave(frame, self.depth, index);
        if self.dual_basis {
            word.iter_mut().for_each(|symbol| *symbol = dual_basis::from_dual(*symbol));
        }
        word
    }

    fn put_word(&self, frame: &mut [Symbol], index: usize, word: &[Symbol]) {
        for (slot, &symbol) in frame.iter_mut().skip(index).step_by(self.depth).zip(word) {
            *slot = if self.dual_basis { dual_basis::to_dual(symbol) } else { symbol };
        }
    }
}

/// Word `index` of a frame of `depth` words.
pub fn deinterleave(frame: &[Symbol], depth: usize, index: usize) -> Vec<Symbol> {
    frame.iter().skip(index).step_by(depth).copied().collect()
}

/// How a capture's order differs from the code's own. Applying it twice undoes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reversal {
    /// The bits of each symbol are mirrored.
    pub bits: bool,
    /// Each frame runs from its last symbol to its first.
    pub symbols: bool,
}

impl Reversal {
    /// Every kind, starting with none.
    pub const ALL: [Self; 4] = [
        Self { bits: false, symbols: false },
        Self { bits: true, symbols: false },
        Self { bits: false, symbols: true },
        Self { bits: true, symbols: true },
    ];

    /// Reorders a frame of `m`-bit symbols.
    pub fn apply(self, frame: &mut [Symbol], m: usize) {
        if self.bits {
            frame
                .iter_mut()
                .for_each(|symbol| *symbol = symbol.reverse_bits() >> (Symbol::BITS as usize - m));
        }
        if self.symbols {
            frame.reverse();
        }
    }
}
