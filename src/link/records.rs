//! The records that pass between the blocks of a receiver.

use crate::hdl::prelude::*;

record! {
    /// The line's bits of one cycle.
    pub struct LineBeat {
        valid: Flag,
        bits: Bus,
    }

    /// What the markers around a frame say of it. While all four are low, it has to wait.
    pub struct Trust {
        /// Nothing more will be known.
        settled: Flag,
        /// It is in step, so the decoder's verdict stands.
        sure: Flag,
        /// It is in step if the decoder finds nothing to correct.
        if_clean: Flag,
        /// Its only marker may have been noise, so it is dropped unless it is good.
        tentative: Flag,
    }

    /// The line, with what a synchroniser has found in it.
    pub struct Marks {
        line: LineBeat,
        /// A frame starts behind bit `offset` of this beat. Others follow it at the period, until the next `start`.
        start: Flag,
        offset: Wire,
        inverted: Flag,
        /// The frame that has just ended is to be decoded. From the next cycle on, `trust` is that frame's.
        approved: Flag,
        trust: Trust,
    }

    /// A beat of a frame. The frame is `approved` at any time from its last beat but one until the next one's first.
    pub struct Slice {
        valid: Flag,
        first: Flag,
        last: Flag,
        /// On the first beat: the stream can be taken up here after a frame was dropped.
        entry: Flag,
        symbols: Bus,
        approved: Flag,
        trust: Trust,
    }
}

impl LineBeat {
    /// It starts the receiver's pipeline.
    pub fn new(bits: usize) -> Self {
        Self { valid: strobe(), bits: lanes(bits, 1) }.at(0)
    }
}

impl Trust {
    pub fn shapes() -> Self {
        Self { settled: strobe(), sure: strobe(), if_clean: strobe(), tentative: strobe() }
    }
}

impl Marks {
    pub fn new(line: &LineBeat) -> Self {
        let offset = number(index_bits(line.bits.lanes()));
        let marks = Self {
            line: line.clone(),
            start: strobe(),
            offset,
            inverted: flag(),
            approved: strobe(),
            trust: Trust::shapes(),
        };
        marks.beside(line)
    }
}

impl Slice {
    pub fn new(symbols: &Bus) -> Self {
        Self {
            valid: strobe(),
            first: flag(),
            last: flag(),
            entry: flag(),
            symbols: symbols.untimed(),
            approved: strobe(),
            trust: Trust::shapes(),
        }
    }
}
