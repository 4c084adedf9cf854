//! Which lanes of an input beat count.

use super::format::FrameFormat;
use super::records::AxiInput;
use crate::hdl::prelude::*;

/// `keep` marks the lanes of `s_axis` that hold a symbol, and `symbols` is zero in the others. Combinational.
///
/// `full` says that the beat is the last of a full frame.
#[derive(LogicBlock, Default, Documented)]
pub struct Intake {
    pub s_axis: AxiInput<In>,
    pub full: Flag<In>,
    pub keep: Bus<Out>,
    pub symbols: Bus<Out>,
    heeds_tkeep: Flag<Local>,
    full_keep: Const<Lanes>,
    symbol_mask: Const<Number>,
    variable: Const<bool>,
}

impl Intake {
    /// For frames whose words have up to `length` symbols.
    pub fn new(frame: &FrameFormat, s_axis: &AxiInput, length: usize) -> Self {
        Self {
            s_axis: s_axis.wire(),
            full: flag().wire(),
            keep: frame.flags().wire(),
            symbols: frame.symbols().wire(),
            heeds_tkeep: flag().wire(),
            full_keep: frame.last_keep(length),
            symbol_mask: frame.word.field().order().into(),
            variable: frame.word.variable_length.into(),
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        self.heeds_tkeep.next = self.variable.val() & (self.s_axis.tlast.val() | self.full.val());
        for lane in 0..self.keep.len() {
            self.keep[lane].next = ((self.full_keep[lane].val().any() | !self.full.val())
                & (!self.heeds_tkeep.val() | self.s_axis.tkeep[lane].val().get_bit(0)))
            .into();
            self.symbols[lane].next =
                (self.s_axis.tdata[lane].val() & self.symbol_mask.val()) * self.keep[lane].val().any();
        }
    }
}
