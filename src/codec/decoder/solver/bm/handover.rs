//! A way into a folded solver that takes fewer LUTs and more flip-flops.

use crate::hdl::prelude::*;

/// Keeps the `syndromes` from the cycle of `start`, and shows them one `row` at a time.
///
/// `cycle` counts from zero in the cycle after `start`, and picks the row. After the last one, `row` is zero. No
/// latency from `cycle` to `row`, and a word at most once in as many cycles as it has rows.
#[derive(LogicBlock, Documented)]
pub struct Handover {
    pub start: Flag<In>,
    pub syndromes: Bus<In>,
    pub cycle: Wire<In>,
    pub row: Bus<Out>,
    held: Delay<Bus>,
    /// The rows that are left when each bit of the cycle, from the top one down, has halved them.
    left: Vec<Bus<Local>>,
    cells: Const<Number>,
    last_row: Const<Number>,
    top_bit: Const<Number>,
}

impl Handover {
    /// For rows of this shape.
    pub fn new(syndromes: &Bus, cycle: &Wire, row: &Bus) -> Self {
        let rows = syndromes.lanes().div_ceil(row.lanes());
        let (bits, m) = (index_bits(rows), row.bits() / row.lanes());
        Self {
            start: flag().wire(),
            syndromes: syndromes.wire(),
            cycle: cycle.wire(),
            row: row.wire(),
            held: syndromes.delay(1),
            left: (0..=bits).rev().map(|bit| lanes(row.lanes() << bit, m).wire()).collect(),
            cells: row.lanes().into(),
            last_row: (rows - 1).into(),
            top_bit: bits.into(),
        }
    }
}

impl Logic for Handover {
    #[hdl_gen]
    fn update(&mut self) {
        self.held.enable.next = self.start.val();
        self.held.clear.next = !self.start.val() & (self.cycle.val() == self.last_row.val());
        self.held.d.next = self.syndromes.val();
        self.left[0].next = self.held.q.val();
        for i in 1..self.left.len() {
            if self.cycle.val().get_bit(self.top_bit.index() - i) {
                self.left[i].next =
                    self.left[i - 1].val() >> (self.cells.val() << (self.top_bit.index() - i));
            } else {
                self.left[i].next = self.left[i - 1].val();
            }
        }
        self.row.next = self.left[self.top_bit.index()].val();
    }
}
