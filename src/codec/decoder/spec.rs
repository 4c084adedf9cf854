//! What to build a decoder of.

use super::chien::SearchSpec;
use super::solver::{Solver, SolverSpec};
use super::syndromes::SyndromeSpec;
use super::values::ValueSpec;
use crate::codec::beats::{MostChanges, WordFormat};

/// The spec of each stage.
#[derive(Clone, Debug)]
pub struct DecoderSpec {
    pub word: WordFormat,
    pub syndromes: SyndromeSpec,
    /// The rows that a word takes in the queue, if there is one.
    pub queue_rows: usize,
    pub solver: Solver,
    pub solving: SolverSpec,
    pub search: SearchSpec,
    pub values: ValueSpec,
    /// Whether a word leaves during its search, before its verdict is in.
    pub cut_through: bool,
    /// The cycles by which a release may come before the first read, since the playback takes that long to start.
    pub notice: usize,
    /// Beats at the end of a word that are never read.
    pub unread_beats: usize,
}

impl DecoderSpec {
    /// A word as the search takes it.
    pub fn searched(&self) -> WordFormat {
        self.word.in_groups(self.values.evaluators.group())
    }

    /// A locator has no more roots than its degree, unless it is all zeros.
    pub fn most_roots(&self) -> usize {
        if self.values.is_monic {
            self.solving.capacity()
        } else {
            self.word.code.n()
        }
    }

    /// The locator has room for punctured symbols too, but only those that were sent are changed.
    pub fn most_changes(&self) -> MostChanges {
        let symbols = self.values.most.symbols - self.word.punctured;
        MostChanges { symbols, bits: self.values.most.bits.min(symbols * self.word.code.m()) }
    }
}
