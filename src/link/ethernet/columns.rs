//! Blocks as two columns of four characters, and back, by figure 49-7.

use super::format::{CONTROL, DATA, ERROR_BLOCK};
use super::records::Block66;
use crate::hdl::prelude::*;

/// The kinds of column. One that terminates a frame after k octets is `TERMINATE` + k.
pub const CONTROLS: u32 = 0;
pub const ORDERED: u32 = 1;
const OCTETS: u32 = 2;
const START: u32 = 3;
const TERMINATE: u32 = 4;
const ERROR: u32 = 8;

/// Each type of control block, and the kinds of its two columns.
const LAYOUTS: [[u32; 3]; 15] = [
    [0x1e, CONTROLS, CONTROLS],
    [0x2d, CONTROLS, ORDERED],
    [0x33, CONTROLS, START],
    [0x66, ORDERED, START],
    [0x55, ORDERED, ORDERED],
    [0x4b, ORDERED, CONTROLS],
    [0x78, START, OCTETS],
    [0x87, TERMINATE, CONTROLS],
    [0x99, TERMINATE + 1, CONTROLS],
    [0xaa, TERMINATE + 2, CONTROLS],
    [0xb4, TERMINATE + 3, CONTROLS],
    [0xcc, OCTETS, TERMINATE],
    [0xd2, OCTETS, TERMINATE + 1],
    [0xe1, OCTETS, TERMINATE + 2],
    [0xff, OCTETS, TERMINATE + 3],
];

/// For each kind, the bits that it has.
const MASKS: [u32; 8] = [0x0fff_ffff, 0x0fff_ffff, u32::MAX, 0x00ff_ffff, 0, 0xff, 0xffff, 0x00ff_ffff];

record! {
    /// Four characters. Their `bits` are those that a block has for them, with the code of an ordered set on top.
    pub struct Column {
        kind: Wire,
        bits: Wire,
    }
}

impl Column {
    pub fn new() -> Self {
        Self { kind: number(4), bits: number(32) }
    }
}

fn layouts() -> Const<Lanes> {
    LAYOUTS.into_iter().flatten().collect()
}

/// The columns of a block that is not scrambled. Beyond what a column's kind has, its bits are anything.
///
/// Latency two cycles, a block every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Splitter {
    pub block: Block66<In>,
    pub low: Column<Out>,
    pub high: Column<Out>,
    kinds: Delay<Bus>,
    late_block: Delay<Block66>,
    late_low: Delay<Column>,
    late_high: Delay<Column>,
    layouts: Const<Lanes>,
    octets: Const<Number>,
    error: Const<Number>,
    controls: Const<Number>,
    data: Const<Number>,
    control: Const<Number>,
}

impl Splitter {
    pub const LATENCY: usize = 2;

    pub fn new() -> Self {
        Self {
            block: Block66::new().wire(),
            low: Column::new().wire(),
            high: Column::new().wire(),
            kinds: lanes(2, 4).delay(1),
            late_block: Block66::new().delay(1),
            late_low: Column::new().delay(1),
            late_high: Column::new().delay(1),
            layouts: layouts(),
            octets: (OCTETS as usize).into(),
            error: (ERROR as usize).into(),
            controls: (CONTROLS as usize).into(),
            data: DATA.into(),
            control: CONTROL.into(),
        }
    }
}

impl Logic for Splitter {
    #[hdl_gen]
    fn update(&mut self) {
        Block66::join(&self.block, &mut self.late_block.d);
        for half in 0..2 {
            self.kinds.d[half].next = self.error.val();
            if self.block.header.val() == self.data.val() {
                self.kinds.d[half].next = self.octets.val();
            }
            for row in 0..15 {
                if (self.block.header.val() == self.control.val())
                    & ((self.block.low.val() & 255) == self.layouts[3 * row].val())
                {
                    self.kinds.d[half].next = self.layouts[3 * row + 1 + half].val();
                }
            }
        }

        self.late_low.d.kind.next = self.kinds.q[0].val();
        self.late_low.d.bits.next = (self.late_block.q.low.val() >> 8) | (self.late_block.q.high.val() << 24);
        if self.late_block.q.header.val() == self.data.val() {
            self.late_low.d.bits.next = self.late_block.q.low.val();
        }
        self.late_high.d.kind.next = self.kinds.q[1].val();
        self.late_high.d.bits.next =
            (self.late_block.q.high.val() >> 8) | ((self.late_block.q.high.val() >> 4) << 24);
        if self.kinds.q[1].val() == self.octets.val() {
            self.late_high.d.bits.next = self.late_block.q.high.val();
        } else if self.kinds.q[1].val() == self.controls.val() {
            self.late_high.d.bits.next = self.late_block.q.high.val() >> 4;
        }
        Column::join(&self.late_low.q, &mut self.low);
        Column::join(&self.late_high.q, &mut self.high);
    }
}

/// The block with two columns, or one of errors if there is none. Idles follow a terminate character, also in the place
/// of an ordered set.
///
/// Latency one cycle, a block every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Joiner {
    pub low: Column<In>,
    pub high: Column<In>,
    pub block: Block66<Out>,
    high_kind: Wire<Local>,
    /// The block's type, or zero if no type has these columns.
    kind: Delay<Wire>,
    is_data: Delay<Flag>,
    /// The bits that the two columns have. The high one's are in their place in the payload.
    fields: Delay<Bus>,
    layouts: Const<Lanes>,
    masks: Const<Lanes>,
    error_block: Const<Lanes>,
    octets: Const<Number>,
    controls: Const<Number>,
    ordered: Const<Number>,
    terminate: Const<Number>,
    data: Const<Number>,
    control: Const<Number>,
}

impl Joiner {
    pub fn new() -> Self {
        Self {
            low: Column::new().wire(),
            high: Column::new().wire(),
            block: Block66::new().wire(),
            high_kind: number(4).wire(),
            kind: number(8).delay(1),
            is_data: flag().delay(1),
            fields: lanes(2, 32).delay(1),
            layouts: layouts(),
            masks: MASKS.into_iter().collect(),
            error_block: [ERROR_BLOCK as u32, (ERROR_BLOCK >> 32) as u32].into_iter().collect(),
            octets: (OCTETS as usize).into(),
            controls: (CONTROLS as usize).into(),
            ordered: (ORDERED as usize).into(),
            terminate: (TERMINATE as usize).into(),
            data: DATA.into(),
            control: CONTROL.into(),
        }
    }
}

impl Logic for Joiner {
    #[hdl_gen]
    fn update(&mut self) {
        self.fields.d.next = 0.into();
        for kind in 0..8 {
            if self.low.kind.val() == kind {
                self.fields.d[0].next = self.low.bits.val() & self.masks[kind].val();
            }
            if self.high.kind.val() == kind {
                self.fields.d[1].next = (self.high.bits.val() & self.masks[kind].val()) << 8;
            }
        }
        self.high_kind.next = self.high.kind.val();
        if self.high.kind.val() == self.octets.val() {
            self.fields.d[1].next = self.high.bits.val();
        } else if self.high.kind.val() == self.controls.val() {
            self.fields.d[1].next = self.high.bits.val() << 4;
        } else if self.high.kind.val() == self.ordered.val() {
            self.fields.d[1].next = self.fields.d[1].val() | (((self.high.bits.val() >> 24) & 15) << 4);
            if (self.low.kind.val() & self.terminate.val()).any() {
                self.fields.d[1].next = 0.into();
                self.high_kind.next = self.controls.val();
            }
        }
        self.kind.d.next = 0.into();
        for row in 0..15 {
            if (self.low.kind.val() == self.layouts[3 * row + 1].val())
                & (self.high_kind.val() == self.layouts[3 * row + 2].val())
            {
                self.kind.d.next = self.layouts[3 * row].val();
            }
        }
        self.is_data.d.next =
            (self.low.kind.val() == self.octets.val()) & (self.high.kind.val() == self.octets.val());

        self.block.header.next = self.control.val();
        self.block.low.next = self.kind.q.val() | (self.fields.q[0].val() << 8);
        self.block.high.next = (self.fields.q[0].val() >> 24) | self.fields.q[1].val();
        if self.is_data.q.val() {
            self.block.header.next = self.data.val();
            self.block.low.next = self.fields.q[0].val();
            self.block.high.next = self.fields.q[1].val();
        } else if !(self.kind.q.val() & 15).any() {
            self.block.low.next = self.error_block[0].val();
            self.block.high.next = self.error_block[1].val();
        }
    }
}
