//! The encoder and decoder of single words.

use super::divider::Divider;
use super::errata;
use crate::code::{Code, Symbol};

/// Encodes and decodes the words of one code. Every symbol given to it must fit the field.
#[derive(Clone)]
pub struct Codec {
    code: Code,
    divider: Divider,
    roots: Vec<Symbol>,
}

impl Codec {
    /// Builds the tables for `code`.
    pub fn new(code: &Code) -> Self {
        Self { code: code.clone(), divider: Divider::new(code), roots: code.roots().collect() }
    }

    /// The code that it serves.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The message followed by its parity. Fewer than k symbols give a shortened word.
    pub fn encode(&self, message: &[Symbol]) -> Vec<Symbol> {
        assert!(message.len() <= self.code.k(), "a message has at most k symbols");
        [message, &self.divider.parity_of(message)].concat()
    }

    /// S_0 … S_(n−k−1): the word's values at the generator's roots.
    pub fn syndromes(&self, word: &[Symbol]) -> Vec<Symbol> {
        let (message, parity) = word.split_at(word.len().saturating_sub(self.code.parity()));
        // word(x) mod g(x) has the same values there, and is much shorter.
        let mut remainder = self.divider.parity_of(message);
        for (term, received) in remainder.iter_mut().rev().zip(parity.iter().rev()) {
            *term ^= received;
        }
        let mut syndromes = vec![0; self.roots.len()];
        for &term in remainder.iter().skip_while(|&&term| term == 0) {
            for (syndrome, &root) in syndromes.iter_mut().zip(&self.roots) {
                *syndrome = self.code.field().mul(*syndrome, root) ^ term;
            }
        }
        syndromes
    }

    /// Corrects `word` to the codeword with 2·errors + erasures ≤ n−k, and counts the symbols changed.
    /// If there is none, gives `None` and leaves the word alone.
    ///
    /// `erasures` are positions in `word`. Fewer than n symbols are a shortened word.
    pub fn decode(&self, word: &mut [Symbol], erasures: &[usize]) -> Option<usize> {
        let length = word.len();
        assert!(length <= self.code.n(), "a word has at most n symbols");
        assert!(erasures.iter().all(|&position| position < length), "erasures lie inside the word");
        let mut erased: Vec<usize> = erasures.iter().map(|position| length - 1 - position).collect();
        erased.sort_unstable();
        erased.dedup();
        if erased.len() > self.code.parity() {
            return None;
        }
        let syndromes = self.syndromes(word);
        if syndromes.iter().all(|&syndrome| syndrome == 0) {
            return Some(0);
        }
        let errata = errata::find(&self.code, &syndromes, &erased, length)?;
        for &(degree, value) in &errata {
            word[length - 1 - degree] ^= value;
        }
        Some(errata.iter().filter(|&&(_, value)| value != 0).count())
    }
}
