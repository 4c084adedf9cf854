//! Keeps the program's ROM narrow: it holds only an index for each part of an instruction.

use crate::hdl::prelude::*;

/// `q` is the entry at `index`. Combinational.
#[derive(LogicBlock, Default, Documented)]
pub struct Dictionary<L: Layout> {
    pub index: Wire<In>,
    pub q: L::Wires<Out>,
    entry: Wire<Local>,
    unpacked: Bus<Local>,
    /// Each with its lanes side by side.
    entries: Const<Lanes>,
    count: Const<Number>,
    offsets: Const<Lanes>,
    masks: Const<Lanes>,
}

impl<L: Layout> Dictionary<L> {
    /// The dictionary of these `values`, each given by its lanes, and the index of each.
    pub fn of(shape: &L, values: impl Iterator<Item = Vec<u32>>) -> (Self, Vec<u32>) {
        let widths = shape.lane_widths();
        let offsets: Vec<u32> =
            (0..widths.len()).map(|lane| widths[..lane].iter().sum::<usize>() as u32).collect();
        let pack = |lanes: Vec<u32>| lanes.iter().zip(&offsets).map(|(lane, offset)| lane << offset).sum();
        let values: Vec<u32> = values.map(pack).collect();
        let mut entries = values.clone();
        entries.sort_unstable();
        entries.dedup();
        let indices =
            values.iter().map(|value| entries.partition_point(|entry| entry < value) as u32).collect();
        let dictionary = Self {
            index: number(index_bits(entries.len())).wire(),
            q: shape.wire::<Out>(),
            entry: number(widths.iter().sum()).wire(),
            unpacked: shape.packed().wire(),
            count: entries.len().into(),
            entries: entries.into_iter().collect(),
            offsets: offsets.into_iter().collect(),
            masks: widths.iter().map(|bits| (1u32 << bits) - 1).collect(),
        };
        (dictionary, indices)
    }
}

impl<L: Layout> Logic for Dictionary<L> {
    #[hdl_gen]
    fn update(&mut self) {
        self.entry.next = 0.into();
        for i in 0..self.count.index() {
            self.entry.next = self.entry.val() | (self.entries[i].val() * (self.index.val() == i));
        }
        for i in 0..self.unpacked.len() {
            self.unpacked[i].next = (self.entry.val() >> self.offsets[i].val()) & self.masks[i].val();
        }
        Unpacked::join(&self.unpacked, &mut self.q);
    }
}
