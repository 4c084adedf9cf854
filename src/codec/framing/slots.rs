//! Where each frame's slot lies in the buffer.

use crate::hdl::prelude::*;

/// So many `slots` of a frame each, `stride` rows apart.
pub struct SlotLayout {
    pub slots: usize,
    stride: usize,
}

impl SlotLayout {
    /// A stride that is a power of two needs no adder. But a frame of 66 beats would then leave half of its slot
    /// empty, so in a memory of more than `packed_above` rows, slots lie end to end if that saves an address bit.
    pub fn new(slots: usize, beats: usize, packed_above: usize) -> Self {
        let spaced = slots * beats.next_power_of_two();
        let packs = spaced > packed_above && index_bits(slots * beats) < index_bits(spaced);
        Self { slots, stride: if packs { beats } else { beats.next_power_of_two() } }
    }

    pub fn rows(&self) -> usize {
        self.slots * self.stride
    }
}

/// `row` is where the beat at `address` lies, which has a frame's slot above the beat's place. Combinational.
#[derive(LogicBlock)]
pub struct RowFinder {
    pub address: Wire<In>,
    pub row: Wire<Out>,
    starts: Const<Lanes>,
    packed_slots: Const<Number>,
    place_bits: Const<Number>,
    place_mask: Const<Number>,
}

impl RowFinder {
    pub fn new(layout: &SlotLayout) -> Self {
        let (slots, place_bits) = (layout.slots, index_bits(layout.stride));
        Self {
            address: number(index_bits(slots << place_bits)).wire(),
            row: number(index_bits(layout.rows())).wire(),
            starts: (0..slots).map(|slot| (slot * layout.stride) as u32).collect(),
            packed_slots: (if layout.stride.is_power_of_two() { 0 } else { slots }).into(),
            place_bits: place_bits.into(),
            place_mask: ((1 << place_bits) - 1).into(),
        }
    }
}

impl Logic for RowFinder {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = self.address.val();
        if self.packed_slots.val() > 0 {
            self.row.next = 0.into();
            for slot in 0..self.packed_slots.index() {
                if (self.address.val() >> self.place_bits.val()) == slot {
                    self.row.next = self.starts[slot].val();
                }
            }
            self.row.next = self.row.val() + (self.address.val() & self.place_mask.val());
        }
    }
}
