//! What Ethernet lets a transmitter delete.

use super::columns::{Column, Splitter, CONTROLS, ORDERED};
use super::format::{CONTROL, SEQUENCES};
use super::records::Block66;
use crate::hdl::prelude::*;

record! {
    /// A block's columns, and what may be deleted of it.
    pub struct Spare {
        low_column: Column,
        high_column: Column,
        whole: Flag,
        low: Flag,
        high: Flag,
    }
}

/// Finds the columns of idles that do not follow a frame's end, and the sequence blocks that repeat the last.
///
/// Latency [`SpareFinder::LATENCY`], a block every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct SpareFinder {
    pub valid: Flag<In>,
    pub block: Block66<In>,
    pub found_valid: Flag<Out>,
    pub found: Spare<Out>,
    last: Delay<Block66>,
    is_sequence: Flag<Local>,
    repeats: Delay<Flag>,
    /// Whether the bits of each column's control characters are zero, if it has such.
    zeros: Delay<Bus>,
    splitter: Sub<Splitter>,
    split: Delay<Flag>,
    /// Whether the last block's high column lay between frames.
    was_between: Register<Strobe>,
    spare: Delay<Spare>,
    done: Delay<Strobe>,
    sequences: Const<Lanes>,
    control: Const<Number>,
    controls: Const<Number>,
    ordered: Const<Number>,
}

impl SpareFinder {
    pub const LATENCY: usize = Splitter::LATENCY + 1;

    pub fn new() -> Self {
        let (block, column) = (Block66::new(), Column::new());
        let spare = Spare {
            low_column: column.clone(),
            high_column: column,
            whole: flag(),
            low: flag(),
            high: flag(),
        };
        Self {
            block: block.wire(),
            found: spare.wire(),
            last: block.cleared_by_reset().delay(1),
            repeats: flag().delay(Splitter::LATENCY),
            zeros: lanes(2, 1).delay(Splitter::LATENCY),
            splitter: Splitter::new().into(),
            split: strobe().delay(Splitter::LATENCY),
            spare: spare.delay(1),
            sequences: SEQUENCES.into_iter().collect(),
            control: CONTROL.into(),
            controls: (CONTROLS as usize).into(),
            ordered: (ORDERED as usize).into(),
            ..Self::default()
        }
    }
}

impl Logic for SpareFinder {
    #[hdl_gen]
    fn update(&mut self) {
        self.last.enable.next = self.valid.val();
        Block66::join(&self.block, &mut self.last.d);
        self.is_sequence.next = false;
        for i in 0..3 {
            self.is_sequence.next =
                self.is_sequence.val() | ((self.block.low.val() & 255) == self.sequences[i].val());
        }
        self.repeats.d.next = self.is_sequence.val()
            & !(self.block.high.val() & 255).any()
            & (self.block.header.val() == self.control.val())
            & (self.last.q.header.val() == self.control.val())
            & (self.block.low.val() == self.last.q.low.val())
            & (self.block.high.val() == self.last.q.high.val());
        self.zeros.d[0].next = (!((self.block.low.val() >> 8) | (self.block.high.val() & 15)).any()).into();
        self.zeros.d[1].next = (!(self.block.high.val() >> 4).any()).into();
        Block66::join(&self.block, &mut self.splitter.block);
        self.split.d.next = self.valid.val();

        if self.split.q.val() {
            self.was_between.d.next = self.splitter.high.kind.val() <= self.ordered.val();
        }
        self.spare.d.low.next = (self.splitter.low.kind.val() == self.controls.val())
            & self.zeros.q[0].val().any()
            & self.was_between.q.val();
        self.spare.d.high.next = (self.splitter.high.kind.val() == self.controls.val())
            & self.zeros.q[1].val().any()
            & (self.splitter.low.kind.val() <= self.ordered.val());
        self.spare.d.whole.next = (self.spare.d.low.val() & self.spare.d.high.val()) | self.repeats.q.val();
        Column::join(&self.splitter.low, &mut self.spare.d.low_column);
        Column::join(&self.splitter.high, &mut self.spare.d.high_column);
        self.done.d.next = self.split.q.val();
        self.found_valid.next = self.done.q.val();
        Spare::join(&self.spare.q, &mut self.found);
    }
}
