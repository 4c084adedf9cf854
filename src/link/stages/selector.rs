//! A barrel shifter.

use crate::hdl::prelude::*;

/// Levels of two-way choices that fit a cycle.
const LEVELS: usize = 4;

/// `q` is the lanes of `window` from lane `offset` on.
///
/// Latency one cycle, two for more than 16 offsets, and three for more than 128. A window every cycle.
#[derive(LogicBlock, Default, Documented)]
pub struct Selector {
    pub window: Bus<In>,
    pub offset: Wire<In>,
    pub q: Bus<Out>,
    rough: Bus<Local>,
    early: Delay<Bus>,
    early_offset: Delay<Wire>,
    coarse: Bus<Local>,
    fine: Bus<Local>,
    halfway: Delay<Bus>,
    late_offset: Delay<Wire>,
    selected: Delay<Bus>,
    /// The lanes that each bit of the offset stands for, from its highest.
    steps: Const<Lanes>,
    /// Where each cycle's levels end.
    rough_levels: Const<Number>,
    coarse_levels: Const<Number>,
    levels: Const<Number>,
}

impl Selector {
    /// Selects `count` lanes at one of so many `offsets`, which is a power of two.
    pub fn new(window: &Bus, offsets: usize, count: usize) -> Self {
        let (levels, bits) = (index_bits(offsets), window.bits() / window.lanes());
        let rough_levels = if levels < 2 * LEVELS { 0 } else { levels / 3 };
        let (rest, early_cycles) = (levels - rough_levels, rough_levels.min(1));
        let early =
            lanes(window.lanes().min(count + (1 << rest) - 1), bits).beside(window).delay(early_cycles);
        let (fine_levels, cycles) = if rest > LEVELS { (rest / 2, 1) } else { (0, 0) };
        let halfway = lanes(count + (1 << fine_levels) - 1, bits).beside(early.q.shape()).delay(cycles);
        let selected = lanes(count, bits).beside(halfway.q.shape()).delay(1);
        Self {
            window: window.wire(),
            offset: number(levels).wire(),
            q: selected.q.shape().wire(),
            rough: window.wire(),
            coarse: early.q.shape().wire(),
            early,
            early_offset: number(rest).delay(early_cycles),
            rough_levels: rough_levels.into(),
            fine: halfway.q.shape().wire(),
            halfway,
            late_offset: number(fine_levels).delay(cycles),
            selected,
            steps: (0..levels).rev().map(|level| 1u32 << level).collect(),
            coarse_levels: (levels - fine_levels).into(),
            levels: levels.into(),
        }
    }
}

impl Logic for Selector {
    #[hdl_gen]
    fn update(&mut self) {
        self.rough.next = self.window.val();
        for level in 0..self.rough_levels.index() {
            if (self.offset.val() & self.steps[level].val()).any() {
                self.rough.next = self.rough.val() >> self.steps[level].val();
            }
        }
        self.early.d.next = self.rough.val();
        self.early_offset.d.next = self.offset.val();
        self.coarse.next = self.early.q.val();
        for level in self.rough_levels.index()..self.coarse_levels.index() {
            if (self.early_offset.q.val() & self.steps[level].val()).any() {
                self.coarse.next = self.coarse.val() >> self.steps[level].val();
            }
        }
        self.halfway.d.next = self.coarse.val();
        self.late_offset.d.next = self.early_offset.q.val();
        self.fine.next = self.halfway.q.val();
        for level in self.coarse_levels.index()..self.levels.index() {
            if (self.late_offset.q.val() & self.steps[level].val()).any() {
                self.fine.next = self.fine.val() >> self.steps[level].val();
            }
        }
        self.selected.d.next = self.fine.val();
        self.q.next = self.selected.q.val();
    }
}
