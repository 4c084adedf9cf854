//! The lengths of the words that are being solved.

use super::records::WordEnd;
use crate::codec::prelude::*;

/// Carries each frame's last beat round the solver, since the search starts there.
///
/// `end` is for the oldest word that is not yet `solved`. A frame every cycle.
#[derive(LogicBlock, Documented)]
pub struct WordEnds {
    pub beat: Beat<In>,
    pub solved: Flag<In>,
    pub end: WordEnd<Out>,
    ends: Sub<Fifo<WordEnd>>,
    turn: Counter,
}

impl WordEnds {
    pub fn new(word: &WordFormat, beat: &Beat, slots: usize) -> Self {
        let end = WordEnd::new(word);
        Self {
            beat: beat.wire(),
            solved: flag().wire(),
            end: end.wire(),
            ends: Fifo::new(&end, slots).into(),
            turn: Counter::new(word.turns),
        }
    }
}

impl Logic for WordEnds {
    #[hdl_gen]
    fn update(&mut self) {
        self.ends.push.next = self.beat.last.val() & !self.beat.misframed.val();
        self.ends.d.index.next = self.beat.index.val();
        self.ends.d.keep.next = self.beat.keep.val();
        self.turn.step.next = self.solved.val();
        self.ends.oldest.ready.next = self.solved.val() & self.turn.last.val();
        WordEnd::join(&self.ends.oldest.payload, &mut self.end);
    }
}
