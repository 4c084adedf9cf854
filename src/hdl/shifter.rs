//! Moves a list up within a longer one.

use super::prelude::*;

/// Entry i of `list` is entry i + `places` of `moved`. The other entries mean nothing. Combinational.
///
/// So nothing is shifted in, and a short list is only rotated and then repeated. Both save multiplexers.
#[derive(LogicBlock, Documented)]
pub struct Shifter {
    pub list: Bus<In>,
    pub places: Wire<In>,
    pub moved: Bus<Out>,
    ring: Bus<Local>,
    fill: Bus<Local>,
    ring_entries: Const<Number>,
    rotates: Const<bool>,
    shifts: Const<Number>,
}

impl Shifter {
    /// Into a list of so many `entries`.
    pub fn new(list: &Bus, places: &Wire, entries: usize) -> Self {
        let (bits, ring) = (list.widths().max().unwrap_or(0), list.lanes().next_power_of_two().min(entries));
        Self {
            list: list.untimed().wire(),
            places: places.untimed().wire(),
            moved: lanes(entries, bits).wire(),
            ring: lanes(ring, bits).wire(),
            fill: lanes(ring, bits).wire(),
            ring_entries: ring.into(),
            rotates: (ring < entries).into(),
            // A longer shift goes round whole turns, or leaves nothing.
            shifts: places.bits().min(index_bits(ring)).into(),
        }
    }
}

impl Logic for Shifter {
    #[hdl_gen]
    fn update(&mut self) {
        self.ring.next = self.list.val();
        for bit in 0..self.shifts.index() {
            self.fill.next = self.ring.val();
            if self.rotates.val() {
                self.fill.next = self.ring.val() >> (self.ring_entries.val() - (1usize << bit));
            }
            if self.places.val().get_bit(bit) {
                self.ring.next = self.ring.val() << (1usize << bit);
                for entry in 0..self.ring.len() {
                    if (1usize << bit) > entry {
                        self.ring[entry].next = self.fill[entry].val();
                    }
                }
            }
        }
        for entry in 0..self.moved.len() {
            self.moved[entry].next = self.ring[entry % self.ring_entries.index()].val();
        }
        // Left as they are, they would be vectors whose lanes feed each other, which lint tools take for a loop.
        self.ring.next = 0.into();
        self.fill.next = 0.into();
    }
}
