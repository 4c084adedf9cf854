//! What passes between the parts of the small decoder.

use crate::codec::prelude::*;

record! {
    /// A symbol of a frame: its index in its word, and that word's turn.
    pub struct Place {
        index: Wire,
        turn: Wire,
    }

    /// A frame that has come in. `keep` is that of its last beat, which lies at `end`.
    pub struct Arrival {
        misframed: Flag,
        end: Place,
        keep: Bus,
        id: Bus,
    }

    /// Where the program goes in its frame: to the word's next symbol and round again, or to the next word.
    pub struct Moves {
        symbol: Flag,
        word: Flag,
    }

    /// What an instruction tells the judge. See [`Event`](super::instruction::Event).
    pub struct Events {
        begin: Flag,
        erasure: Flag,
        discrepancy: Flag,
        root: Flag,
        error: Flag,
        end: Flag,
    }

    /// An instruction's one operand that is no register. It is the sum of those sources that are chosen.
    pub struct Operand {
        polynomial: Wire,
        /// Whether the coefficient is j − i, and not i.
        backwards: Flag,
        stored: Flag,
        odd_only: Flag,
        received: Flag,
        constant: Wire,
    }

    /// What the datapath does with A, a factor and the operand.
    pub struct Operation {
        /// A times the factor, plus the operand. Otherwise the operand times the factor, plus A.
        horner: Flag,
        by_x: Flag,
        by_y: Flag,
        adds: Flag,
        to_a: Flag,
        clears_a: Flag,
        to_x: Flag,
        to_y: Flag,
        stores: Flag,
        /// Y and the RAM are written only in a step that swaps, and the RAM takes the old A.
        if_swap: Flag,
        events: Events,
    }

    /// When to go to `target`. See [`Jump`](super::instruction::Jump).
    pub struct Flow {
        target: Wire,
        always: Flag,
        terms: Flag,
        symbols: Flag,
        steps: Flag,
        to_degree: Flag,
        unless_root: Flag,
        unless_erased: Flag,
        words: Flag,
    }

    /// An instruction, with its coefficient's `address` in the RAM.
    pub struct Command {
        operand: Operand,
        operation: Operation,
        address: Wire,
    }
}

impl Place {
    pub fn new(frame: &FrameFormat) -> Self {
        Self { index: frame.word.beat_index(), turn: frame.word.turn() }
    }
}

impl Arrival {
    pub fn new(frame: &FrameFormat) -> Self {
        Self { misframed: flag(), end: Place::new(frame), keep: frame.flags(), id: frame.id() }
    }
}

impl Operand {
    pub const POLYNOMIAL_BITS: usize = 2;

    pub fn new(m: usize) -> Self {
        Self { polynomial: number(Self::POLYNOMIAL_BITS), constant: number(m), ..Self::default() }
    }
}
