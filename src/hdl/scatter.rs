//! From a list of values and their lanes to those values in their lanes.

use super::prelude::*;

/// Puts each value of `list` into the lane of `values` that is named above it, and zero into the others.
///
/// Entries for neighbouring lanes must be neighbours in the list, and unused ones must be zero. A group of
/// g lanes then has at most one entry at each index modulo g, so the list folds in half at every level of a
/// tree, for one LUT a bit. Latency one cycle and one more for every two levels, a list every cycle.
#[derive(LogicBlock, Documented)]
pub struct Scatter {
    pub list: Bus<In>,
    pub values: Bus<Out>,
    /// Each group's entries, without the bits that picked it.
    folded: Vec<Delay<Bus>>,
    group: Vec<Sub<Scatter>>,
    group_lanes: Const<Number>,
    group_at: Const<Number>,
    entry_mask: Const<Number>,
    /// All lanes are of one of these two kinds.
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
        let folded = lanes(size, depth + value_bits).beside(list);
        let group = |_| Self::level(&folded.after(registers), size, value_bits, false).into();
        let group: Vec<Sub<Self>> = (0..groups * branches).map(group).collect();
        let last = group.first().map_or(folded.after(registers), |group| group.values.shape().clone());
        Self {
            list: list.wire(),
            values: lanes(width, value_bits).beside(&last).wire(),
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
        for i in 0..self.folded.len() {
            self.folded[i].d.next = 0.into();
            for entry in 0..self.list.len() {
                self.folded[i].d[entry % self.group_lanes.index()].next =
                    self.folded[i].d[entry % self.group_lanes.index()].val()
                        | ((self.list[entry].val() & self.entry_mask.val())
                            * ((self.list[entry].val() >> self.group_at.val()) == i));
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
