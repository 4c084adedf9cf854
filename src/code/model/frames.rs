//! Words as a link carries them: interleaved, and perhaps in the dual basis.

use std::ops::Range;

use super::Codec;
use crate::code::{dual_basis, Code, Symbol};

/// Where the zeros lie that make a shortened word a whole one. They are never sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Zeros {
    /// Before the message
    #[default]
    Before,
    /// Between the message and the parity, as in FX.25 and Galileo
    After,
}

/// Encodes and decodes frames in which symbol j belongs to word j mod `depth`.
#[derive(Clone)]
pub struct FrameCodec {
    codec: Codec,
    depth: usize,
    dual_basis: bool,
    punctured: usize,
    zeros: Zeros,
}

impl FrameCodec {
    /// `depth` is at least 1.
    pub fn new(code: &Code, depth: usize, dual_basis: bool) -> Self {
        Self { codec: Codec::new(code), depth, dual_basis, punctured: 0, zeros: Zeros::Before }
    }

    /// For words that are shortened with their `zeros` there.
    pub fn zeros(self, zeros: Zeros) -> Self {
        let codec =
            if zeros == Zeros::After { Codec::new(&self.codec.code().unshortened()) } else { self.codec };
        Self { codec, zeros, ..self }
    }

    /// For words that lack so many symbols at their end, which is fewer than their parity.
    pub fn punctured(self, punctured: usize) -> Self {
        Self { punctured, ..self }
    }

    /// The messages followed by their parity. Fewer than k·depth symbols give shortened words.
    pub fn encode(&self, messages: &[Symbol]) -> Vec<Symbol> {
        let mut frame = vec![0; messages.len() + self.depth * self.sent_parity()];
        for index in 0..self.depth {
            let (mut message, zeros) = self.word(messages, index, 0);
            message = self.codec.encode(&message);
            message.drain(zeros);
            self.put_word(&mut frame, index, &message);
        }
        frame
    }

    /// Corrects each word that it can. Gives, for each, the symbols changed, or `None` if it failed.
    pub fn decode(&self, frame: &mut [Symbol], erasures: &[usize]) -> Vec<Option<usize>> {
        let decode_word = |index| {
            let (mut word, zeros) = self.word(frame, index, self.sent_parity());
            let own = erasures.iter().filter(|&position| position % self.depth == index);
            let in_word = |place: usize| if place < zeros.start { place } else { place + zeros.len() };
            let unsent = word.len()..word.len() + self.punctured;
            let erasures: Vec<usize> =
                own.map(|position| in_word(position / self.depth)).chain(unsent.clone()).collect();
            word.resize(unsent.end, 0);
            let filled_in = |word: &[Symbol]| word[unsent].iter().filter(|&&symbol| symbol != 0).count();
            let changed = self.codec.decode(&mut word, &erasures)? - filled_in(&word);
            // The zeros were never sent, so a codeword that differs there is not this word's.
            if word.drain(zeros).any(|symbol| symbol != 0) {
                return None;
            }
            if changed > 0 {
                self.put_word(frame, index, &word);
            }
            Some(changed)
        };
        (0..self.depth).map(decode_word).collect()
    }

    /// Word `index` of a frame as a polynomial, with its highest term first.
    pub fn polynomial(&self, frame: &[Symbol], index: usize) -> Vec<Symbol> {
        self.word(frame, index, self.sent_parity()).0
    }

    fn sent_parity(&self) -> usize {
        self.codec.code().parity() - self.punctured
    }

    /// Word `index` of a `frame` whose words end with so much `parity`, and the zeros that were put into it.
    fn word(&self, frame: &[Symbol], index: usize, parity: usize) -> (Vec<Symbol>, Range<usize>) {
        let mut word = deinterleave(frame, self.depth, index);
        if self.dual_basis {
            word.iter_mut().for_each(|symbol| *symbol = dual_basis::from_dual(*symbol));
        }
        let length = word.len().saturating_sub(parity);
        let zeros = length..if self.zeros == Zeros::After { self.codec.code().k() } else { length };
        word.splice(length..length, zeros.clone().map(|_| 0));
        (word, zeros)
    }

    fn put_word(&self, frame: &mut [Symbol], index: usize, word: &[Symbol]) {
        for (slot, &symbol) in frame.iter_mut().skip(index).step_by(self.depth).zip(word) {
            *slot = if self.dual_basis { dual_basis::to_dual(symbol) } else { symbol };
        }
    }
}

/// XORs `others` onto `symbols`, as far as both go.
pub fn add_to(symbols: &mut [Symbol], others: &[Symbol]) {
    symbols.iter_mut().zip(others).for_each(|(symbol, other)| *symbol ^= other);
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
