//! From a flag in each lane to a list of the lanes that are flagged.

use super::prelude::*;

/// Lanes that one LUT sees.
const LEAF_LANES: usize = 4;

/// `list` starts with the indices of the first `capacity` lanes set in `flags`, and `count` is how many are
/// set. The rest of the list means nothing, and so does all of it if more are set than it was built for.
#[derive(LogicBlock)]
pub struct CompactorPorts {
    pub flags: Bus<In>,
    pub list: Bus<Out>,
    pub count: Wire<Out>,
}

impl_ports!(CompactorPorts);

/// Lists the flagged lanes in each half of a bus, and merges the two lists.
///
/// Ports: [`CompactorPorts`]. Latency one cycle for each level of that tree, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Compactor {
    io: CompactorPorts,
    low: Slot<CompactorPorts>,
    high: Slot<CompactorPorts>,
    merge: Merge,
    held_list: Delay<Bus>,
    held_count: Delay<Wire>,
    low_lanes: Const<Number>,
}

impl_stage!(Compactor, CompactorPorts);

impl Compactor {
    /// For flags of which at `most` so many are set.
    pub fn slot(flags: &Bus, capacity: usize, most: usize) -> Slot<CompactorPorts> {
        Self::of_depth(flags, capacity, most, index_bits(flags.lanes().div_ceil(LEAF_LANES)))
    }

    fn of_depth(flags: &Bus, capacity: usize, most: usize, depth: usize) -> Slot<CompactorPorts> {
        let width = flags.lanes();
        let held_list = lanes(width.min(capacity), index_bits(width)).beside(flags).after(depth).delay(1);
        let held_count = number(bits_for(width.min(most))).beside(flags).after(depth).delay(1);
        let (list, count) = (held_list.q.shape(), held_count.q.shape());
        let io = CompactorPorts { flags: flags.wire(), list: list.wire(), count: count.wire() };
        if depth == 0 {
            return Slot::new(LeafCompactor { io, held_list, held_count, lanes: width.into() });
        }
        let low_lanes = (LEAF_LANES << depth) / 2;
        let half = |width: usize| Self::of_depth(&lanes(width, 1), capacity, most, depth - 1);
        let (low, high) = (half(width.min(low_lanes)), half(width.saturating_sub(low_lanes)));
        let merge = Merge::new(list, low.flags.len().min(most), &lanes(high.list.len(), index_bits(width)));
        Slot::new(Self { io, low, high, merge, held_list, held_count, low_lanes: low_lanes.into() })
    }
}

impl Logic for Compactor {
    #[hdl_gen]
    fn update(&mut self) {
        self.low.flags.next = self.io.flags.val();
        self.high.flags.next = self.io.flags.val() >> self.low_lanes.val();
        self.merge.front.next = self.low.list.val();
        self.merge.count.next = self.low.count.val();
        for entry in 0..self.merge.back.len() {
            self.merge.back[entry].next = self.high.list[entry].val() | self.low_lanes.val();
        }
        self.held_list.d.next = self.merge.list.val();
        self.held_count.d.next = self.low.count.val() + self.high.count.val();
        self.io.list.next = self.held_list.q.val();
        self.io.count.next = self.held_count.q.val();
    }
}

/// Lists the flagged lanes among a few. Ports: [`CompactorPorts`]. Latency one cycle, a beat every cycle.
#[derive(LogicBlock, Documented)]
struct LeafCompactor {
    io: CompactorPorts,
    held_list: Delay<Bus>,
    held_count: Delay<Wire>,
    lanes: Const<Number>,
}

impl_stage!(LeafCompactor, CompactorPorts);

impl Logic for LeafCompactor {
    #[hdl_gen]
    fn update(&mut self) {
        self.held_list.d.next = 0.into();
        self.held_count.d.next = 0.into();
        for lane in 0..self.lanes.index() {
            if self.io.flags[self.lanes.index() - 1 - lane].val().any() {
                self.held_list.d.next = self.held_list.d.val() << 1;
                self.held_list.d[0].next = self.lanes.val() - 1 - lane;
            }
            self.held_count.d.next = self.held_count.d.val() + self.io.flags[lane].val();
        }
        self.io.list.next = self.held_list.q.val();
        self.io.count.next = self.held_count.q.val();
    }
}

/// `list` is the first `count` entries of `front`, and then those of `back`. Combinational.
#[derive(LogicBlock, Documented)]
pub struct Merge {
    pub front: Bus<In>,
    pub count: Wire<In>,
    pub back: Bus<In>,
    pub list: Bus<Out>,
    shifter: Shifter,
    front_entries: Const<Number>,
}

impl Merge {
    /// `count` is at most `most`.
    pub fn new(list: &Bus, most: usize, back: &Bus) -> Self {
        let count = number(bits_for(most));
        Self {
            front: list.wire(),
            count: count.wire(),
            back: back.wire(),
            list: list.wire(),
            shifter: Shifter::new(back, &count, list.lanes()),
            front_entries: most.min(list.lanes()).into(),
        }
    }
}

impl Logic for Merge {
    #[hdl_gen]
    fn update(&mut self) {
        self.shifter.list.next = self.back.val();
        self.shifter.places.next = self.count.val();
        self.list.next = self.shifter.moved.val();
        for entry in 0..self.front_entries.index() {
            if self.count.val() > entry {
                self.list[entry].next = self.front[entry].val();
            }
        }
    }
}
