//! From a flag in each lane to a list of the lanes that are flagged.

use super::prelude::*;

/// Lanes that one LUT sees.
const LEAF_LANES: usize = 4;

/// `list` starts with the indices of the first `capacity` lanes set in `flags`, and `count` is how many are
/// set. The rest of the list means nothing, and so does all of it if more are set than it was built for.
///
/// A tree of [`Merge`]s. Latency one cycle for each level, a beat every cycle.
#[derive(LogicBlock, Documented)]
pub struct Compactor {
    pub flags: Bus<In>,
    pub list: Bus<Out>,
    pub count: Wire<Out>,
    half: Vec<Sub<Compactor>>,
    merge: Vec<Merge>,
    held_list: Delay<Bus>,
    held_count: Delay<Wire>,
    leaf_lanes: Const<Number>,
    half_lanes: Const<Number>,
    high_entries: Const<Number>,
}

impl Compactor {
    /// For flags of which at `most` so many are set.
    pub fn new(flags: &Bus, capacity: usize, most: usize) -> Self {
        Self::of_depth(flags, capacity, most, index_bits(flags.lanes().div_ceil(LEAF_LANES)))
    }

    fn of_depth(flags: &Bus, capacity: usize, most: usize, depth: usize) -> Self {
        let width = flags.lanes();
        let (list, count) =
            (lanes(width.min(capacity), index_bits(width)), number(bits_for(width.min(most))));
        let half_lanes = (LEAF_LANES << depth) / 2;
        let halves = [width.min(half_lanes), width.saturating_sub(half_lanes)];
        let half = |width: usize| Self::of_depth(&lanes(width, 1), capacity, most, depth - 1).into();
        let back = lanes(halves[1].min(capacity), index_bits(width));
        let merge = |_| Merge::new(&list, halves[0].min(most), &back);
        let inner = usize::from(depth > 0);
        Self {
            flags: flags.wire(),
            list: list.beside(flags).after(depth + 1).wire(),
            count: count.beside(flags).after(depth + 1).wire(),
            half: halves.into_iter().take(2 * inner).map(half).collect(),
            merge: (0..inner).map(merge).collect(),
            held_list: list.delay(1),
            held_count: count.delay(1),
            leaf_lanes: (width * (1 - inner)).into(),
            half_lanes: half_lanes.into(),
            high_entries: back.lanes().into(),
        }
    }
}

impl Logic for Compactor {
    #[hdl_gen]
    fn update(&mut self) {
        self.held_list.d.next = 0.into();
        self.held_count.d.next = 0.into();
        for lane in 0..self.leaf_lanes.index() {
            if self.flags[self.leaf_lanes.index() - 1 - lane].val().any() {
                self.held_list.d.next = self.held_list.d.val() << 1;
                self.held_list.d[0].next = self.leaf_lanes.val() - 1 - lane;
            }
            self.held_count.d.next = self.held_count.d.val() + self.flags[lane].val();
        }
        for i in 0..self.merge.len() {
            self.half[0].flags.next = self.flags.val();
            self.half[1].flags.next = self.flags.val() >> self.half_lanes.val();
            self.merge[i].front.next = self.half[0].list.val();
            self.merge[i].count.next = self.half[0].count.val();
            self.merge[i].back.next = 0.into();
            for entry in 0..self.high_entries.index() {
                self.merge[i].back[entry].next = self.half[1].list[entry].val() | self.half_lanes.val();
            }
            self.held_list.d.next = self.merge[i].list.val();
            self.held_count.d.next = self.half[0].count.val() + self.half[1].count.val();
        }
        self.list.next = self.held_list.q.val();
        self.count.next = self.held_count.q.val();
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
