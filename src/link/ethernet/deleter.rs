//! Making room for markers.
//!
//! Each marker but the first takes the time of four blocks, and those are paid back in this order of choice:
//!
//! 1. A block of idles is deleted, or a sequence block that repeats the last. The four characters behind a frame's end stay.
//! 2. Frames of some lengths, sent back to back, never leave such a block. So after half a period, one column of idles
//!    is deleted. What follows is shifted by that, and cut into blocks anew, until a second column has gone.

use super::columns::{Column, Joiner};
use super::format::{Sublayer, GROUP_BLOCKS, MOST_OWED};
use super::records::Block66;
use super::spare::SpareFinder;
use crate::hdl::prelude::*;

/// Passes blocks that are not scrambled, and deletes as many as the markers take.
///
/// Latency [`IdleDeleter::LATENCY`], a block every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct IdleDeleter {
    pub valid: Flag<In>,
    pub block: Block66<In>,
    pub passed_valid: Flag<Out>,
    pub passed: Block66<Out>,
    spare: Sub<SpareFinder>,
    half_period: PeriodCounter,
    is_late: Register<Strobe>,
    /// As many ones as blocks are owed.
    owed: Reg,
    shifted: Register<Strobe>,
    held: Delay<Column>,
    kept: Column<Local>,
    has_spare_column: Flag<Local>,
    deletes_block: Flag<Local>,
    starts_shift: Flag<Local>,
    pair_low: Delay<Column>,
    pair_high: Delay<Column>,
    joiner: Sub<Joiner>,
    rejoined: Delay<Flag>,
    unchanged: Delay<Block66>,
    passing: Delay<Flag>,
    result: Delay<Block66>,
    marker_blocks: Const<Number>,
    most_owed: Const<Number>,
}

impl IdleDeleter {
    pub const LATENCY: usize = SpareFinder::LATENCY + 3;

    pub fn new(sublayer: &Sublayer) -> Self {
        let (block, column) = (Block66::new(), Column::new());
        Self {
            block: block.wire(),
            passed: block.wire(),
            spare: SpareFinder::new().into(),
            half_period: PeriodCounter::new(sublayer.period_blocks() / 2),
            owed: number(MOST_OWED + GROUP_BLOCKS).reset_to(0).register(),
            held: column.delay(1),
            kept: column.wire(),
            pair_low: column.delay(1),
            pair_high: column.delay(1),
            joiner: Joiner::new().into(),
            rejoined: flag().delay(2),
            unchanged: block.delay(Self::LATENCY - 1),
            passing: strobe().delay(3),
            result: block.delay(1),
            marker_blocks: GROUP_BLOCKS.into(),
            most_owed: MOST_OWED.into(),
            ..Self::default()
        }
    }
}

impl Logic for IdleDeleter {
    #[hdl_gen]
    fn update(&mut self) {
        self.spare.valid.next = self.valid.val();
        Block66::join(&self.block, &mut self.spare.block);
        self.has_spare_column.next = self.spare.found.low.val() | self.spare.found.high.val();
        self.deletes_block.next = (self.owed.q.val() >> self.most_owed.val()).get_bit(0)
            | (self.owed.q.val().get_bit(0) & self.spare.found.whole.val());
        self.starts_shift.next = !self.shifted.q.val()
            & self.has_spare_column.val()
            & ((self.owed.q.val() >> self.marker_blocks.val()).get_bit(0)
                | (self.owed.q.val().get_bit(0) & self.is_late.q.val()));
        Column::join(&self.spare.found.low_column, &mut self.kept);
        if self.spare.found.low.val() {
            Column::join(&self.spare.found.high_column, &mut self.kept);
        }
        Column::join(&self.held.q, &mut self.pair_low.d);
        Column::join(&self.kept, &mut self.pair_high.d);
        self.held.enable.next = self.spare.found_valid.val() & !self.deletes_block.val();
        Column::join(&self.spare.found.high_column, &mut self.held.d);
        if self.spare.found.high.val() & !self.spare.found.low.val() {
            Column::join(&self.spare.found.low_column, &mut self.held.d);
        }
        if self.held.enable.val() {
            self.shifted.d.next =
                self.starts_shift.val() | (self.shifted.q.val() & !self.has_spare_column.val());
        }
        self.passing.d.next = self.held.enable.val() & !self.starts_shift.val();
        self.half_period.step.next = self.spare.found_valid.val();
        if self.spare.found_valid.val() {
            self.is_late.d.next = self.is_late.q.val() ^ self.half_period.last.val();
            if self.half_period.last.val() & self.is_late.q.val() {
                self.owed.d.next = (self.owed.q.val() << self.marker_blocks.val()) | 15;
            }
            if !self.passing.d.val() {
                self.owed.d.next = self.owed.d.val() >> 1;
            }
        }

        Column::join(&self.pair_low.q, &mut self.joiner.low);
        Column::join(&self.pair_high.q, &mut self.joiner.high);
        self.rejoined.d.next = self.shifted.q.val();
        Block66::join(&self.block, &mut self.unchanged.d);
        Block66::join(&self.unchanged.q, &mut self.result.d);
        if self.rejoined.q.val() {
            Block66::join(&self.joiner.block, &mut self.result.d);
        }
        Block66::join(&self.result.q, &mut self.passed);
        self.passed_valid.next = self.passing.q.val();
    }
}
