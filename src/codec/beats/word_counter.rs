//! A word's place in the memories.

use super::format::WordFormat;
use crate::hdl::prelude::*;

/// Numbers the words that an engine handles: `step` moves on to the next turn, and after the last, to the next
/// slot. `index` is the slot above the turn. Registered, a word every cycle.
#[derive(LogicBlock)]
pub struct WordCounter {
    pub step: Flag<In>,
    pub index: Wire<Out>,
    pub last_turn: Flag<Out>,
    slots: Counter,
    turns: Counter,
    turn_bits: Const<Number>,
}

impl WordCounter {
    pub fn new(word: &WordFormat, slots: usize) -> Self {
        Self {
            step: flag().wire(),
            index: number(index_bits(word.stored_words(slots))).wire(),
            last_turn: flag().wire(),
            slots: Counter::new(slots),
            turns: Counter::new(word.turns),
            turn_bits: word.turn().bits().into(),
        }
    }
}

impl Logic for WordCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.turns.step.next = self.step.val();
        self.slots.step.next = self.step.val() & self.turns.last.val();
        self.last_turn.next = self.turns.last.val();
        self.index.next = (self.slots.value.val() << self.turn_bits.val()) | self.turns.value.val();
    }
}
