//! From a list of values and their lanes to those values in their lanes.

use super::prelude::*;

/// Puts each value of `list` into the lane of `values` that is named above it, and zero into the others.
///
/// Entries for neighbouring lanes must be neighbours in the list, and unused ones must be zero. A group of
/// g lanes then has at most one entry at each index modulo g, so the list folds in half at every level of a
/// tree, for one LUT a bit. Latency up to two cycles, and one more for every two levels, a list every cycle.
#[derive(LogicBlock, Documented)]
pub struct Scatter {
    pub list: Bus<In>,
    pub values: Bus<Out>,
    /// For each group, which entries are its own. At the root that depends on many bits, and takes a cycle
    /// unless there is only one entry.
    picks: Vec<Delay<Bus>>,
    late_list: Delay<Bus>,
    /// Each group's entries, without the bits that picked it.
    folded: Vec<Delay<Bus>>,
    group: Vec<Sub<Scatter>>,
    group_lanes: Const<Number>,
    group_at: Const<Number>,
    entry_mask: Const<Number>,
    /// The lanes that this level drives itself, and those that come from its groups. One of the two is zero.
    leaf_lanes: Const<Number>,
    branch_lanes: Const<Number>,
}

impl Scatter {
    /// An entry that names a lane past `width` is dropped.
    pub fn new(list: &Bus, width: usize, value_bits: usize) -> Self {
        Self::level(list, width, value_bits, true)
    }

    fn level(list: &Bus, width: usize, value_bits: usize, is_root: bool) -> Self {
        let size = width.next_power_of_two().min(list.lanes().next_power_of_two().div_ceil(2));
        let (groups, depth) = (width.div_ceil(size), index_bits(size));
        let (registers, branches) = (usize::from(is_root || depth.is_multiple_of(2)), usize::from(depth > 0));
        let picking = usize::from(is_root && list.lanes() > 1);
        let late_list = lanes(list.lanes(), depth + value_bits).beside(list).delay(picking);
        let folded = lanes(size, depth + value_bits).beside(late_list.q.shape());
        let group = |_| Self::level(&folded.after(registers), size, value_bits, false).into();
        let group: Vec<Sub<Self>> = (0..groups * branches).map(group).collect();
        let last = group.first().map_or(folded.after(registers), |group| group.values.shape().clone());
        Self {
            list: list.wire(),
            values: lanes(width, value_bits).beside(&last).wire(),
            picks: (0..groups).map(|_| lanes(list.lanes(), 1).delay(picking)).collect(),
            late_list,
            folded: (0..groups).map(|_| folded.delay(registers)).collect(),
            group,
            group_lanes: size.into(),
            group_at: (depth + value_bits).into(),
            entry_mask: ((1 << (depth + value_bits)) - 1).into(),
            leaf_lanes: (width * (1 - branches)).into(),
            branch_lanes: (width * branches).into(),
        }
    }
}

impl Logic for Scatter {
    #[hdl_gen]
    fn update(&mut self) {
        for entry in 0..self.list.len() {
            self.late_list.d[entry].next = self.list[entry].val() & self.entry_mask.val();
        }
        for i in 0..self.folded.len() {
            self.folded[i].d.next = 0.into();
            for entry in 0..self.list.len() {
                self.picks[i].d[entry].next = ((self.list[entry].val() >> self.group_at.val()) == i).into();
                self.folded[i].d[entry % self.group_lanes.index()].next =
                    self.folded[i].d[entry % self.group_lanes.index()].val()
                        | (self.late_list.q[entry].val() * self.picks[i].q[entry].val().any());
            }
        }
        for i in 0..self.group.len() {
            self.group[i].list.next = self.folded[i].q.val();
        }
        for lane in 0..self.leaf_lanes.index() {
            self.values[lane].next = self.folded[lane].q[0].val();
        }
        for lane in 0..self.branch_lanes.index() {
            self.values[lane].next =
                self.group[lane / self.group_lanes.index()].values[lane % self.group_lanes.index()].val();
        }
    }
}
