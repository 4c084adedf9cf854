//! A barrel shifter.

use crate::hdl::prelude::*;

/// Levels of two-way choices that fit a cycle.
const LEVELS: usize = 4;

/// `q` is the lanes of `window` from lane `offset` on.
///
/// Latency one cycle, or two for more than 16 offsets. A window every cycle.
#[derive(LogicBlock, Documented)]
pub struct Selector {
    pub window: Bus<In>,
    pub offset: Wire<In>,
    pub q: Bus<Out>,
    coarse: Bus<Local>,
    fine: Bus<Local>,
    halfway: Delay<Bus>,
    late_offset: Delay<Wire>,
    selected: Delay<Bus>,
    /// The lanes that each bit of the offset stands for, from its highest.
    steps: Const<Lanes>,
    coarse_levels: Const<Number>,
    levels: Const<Number>,
}

impl Selector {
    /// Selects `count` lanes at one of so many `offsets`, which is a power of two.
    pub fn new(window: &Bus, offsets: usize, count: usize) -> Self {
        let (levels, bits) = (index_bits(offsets), window.bits() / window.lanes());
        let (fine_levels, cycles) = if levels > LEVELS { (levels / 2, 1) } else { (0, 0) };
        let halfway = lanes(count + (1 << fine_levels) - 1, bits).beside(window).delay(cycles);
        let selected = lanes(count, bits).beside(halfway.q.shape()).delay(1);
        Self {
            window: window.wire(),
            offset: number(levels).wire(),
            q: selected.q.shape().wire(),
            coarse: window.wire(),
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
        self.coarse.next = self.window.val();
        for level in 0..self.coarse_levels.index() {
            if (self.offset.val() & self.steps[level].val()).any() {
                self.coarse.next = self.coarse.val() >> self.steps[level].val();
            }
        }
        self.halfway.d.next = self.coarse.val();
        self.late_offset.d.next = self.offset.val();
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
