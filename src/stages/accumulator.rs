//! Parallel syndromes, or the remainder: a word modulo the generator, taken a beat at a time.

use super::bit_planes::BitPlanes;
use super::{Basis, Design};
use crate::hdl::prelude::*;

/// Input bits in one registered partial sum. A row then fits three levels of LUTs.
const PARTIAL_BITS: usize = 64;

/// Reduces words modulo the generator by Horner's rule, one engine's lanes at a time.
///
/// `data` counts when `valid` is set, and `last` ends the frame. [`Accumulator::latency`] cycles of
/// `advance` later, `sum` covers that beat and those before it in its word. `sum` has no register. A beat
/// every cycle.
#[derive(LogicBlock)]
pub struct Accumulator {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub advance: Flag<In>,
    pub valid: Flag<In>,
    pub last: Flag<In>,
    pub data: Bus<In>,
    pub sum: Bus<Out>,
    /// A wide beat is first cut down by one of these two.
    partial_sums: Vec<Sub<Matrix>>,
    planes: Vec<Sub<BitPlanes>>,
    addends: Delay<Lanes>,
    adding: Delay<bool>,
    ending: Delay<bool>,
    horner: Sub<Matrix>,
    /// One entry for each word that takes turns.
    state: Delay<Lanes>,
    parity: Const<Word>,
}

impl Accumulator {
    pub fn latency(design: &Design) -> usize {
        usize::from(Self::is_pipelined(design)) + usize::from(Self::uses_planes(design)) * BitPlanes::LATENCY
    }

    fn is_pipelined(design: &Design) -> bool {
        !design.cut_through && design.width() * design.code.m() > PARTIAL_BITS
    }

    fn uses_planes(design: &Design) -> bool {
        Self::is_pipelined(design) && design.is_wide() && BitPlanes::pays(design)
    }

    pub fn syndromes(design: &Design) -> Self {
        Self::new(design, &Basis::Syndromes(design.code.clone()), 0)
    }

    /// Reduces each word times x^`exponent`.
    pub fn new(design: &Design, basis: &Basis, exponent: usize) -> Self {
        let (field, r, width) = (design.field(), design.code.parity(), design.width());
        let latency = Self::latency(design);
        let uses_planes = Self::uses_planes(design);
        let groups = if uses_planes { 1 } else { width.div_ceil(PARTIAL_BITS / field.m()) };
        let of_lane = |row: usize, lane: usize, value: u32| -> u32 {
            field.mul(basis.power((exponent + width - 1 - lane) as i64, row), design.inwards(value)).into()
        };
        let partial = |row: usize, lane: usize, value: u32| {
            if row / r == lane * groups / width {
                of_lane(row % r, lane, value)
            } else {
                0
            }
        };
        let addends = if latency > 0 { groups * r } else { width };
        let horner = |row: usize, input: usize, value: u32| match input.checked_sub(r) {
            None => field.mul(basis.shift(width as i64, row, input), value as u16).into(),
            Some(addend) if latency > 0 => value * u32::from(addend % r == row),
            Some(lane) => of_lane(row, lane, value),
        };
        let symbols = |count: usize| design.symbols(count);
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            advance: flag().tied(true),
            valid: flag().wire(),
            last: flag().wire(),
            data: symbols(width).wire(),
            sum: symbols(r).wire(),
            partial_sums: optional(latency > 0 && !uses_planes, || {
                design.stage(Matrix::linear(&symbols(addends), &symbols(width), partial))
            }),
            planes: optional(uses_planes, || design.stage(BitPlanes::new(design, exponent))),
            addends: symbols(addends).delay(latency.min(1)),
            adding: flag().delay(latency),
            ending: flag().delay(latency),
            horner: Matrix::linear(&symbols(r), &symbols(r + addends), horner).into(),
            state: symbols(r).delay(design.phases()),
            parity: r.into(),
        }
    }
}

impl Logic for Accumulator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, addends, adding, ending, state);
        self.addends.d.next = self.data.val();
        for i in 0..self.partial_sums.len() {
            self.partial_sums[i].x.next = self.data.val();
            self.addends.d.next = self.partial_sums[i].y.val();
        }
        for i in 0..self.planes.len() {
            self.planes[i].clock.next = self.clock.val();
            self.planes[i].advance.next = self.advance.val();
            self.planes[i].data.next = self.data.val();
            self.addends.d.next = self.planes[i].values.val();
        }
        self.addends.enable.next = self.advance.val();
        self.adding.enable.next = self.advance.val();
        self.adding.reset.next = self.reset.val();
        self.adding.d.next = self.valid.val();
        self.ending.enable.next = self.advance.val();
        self.ending.d.next = self.last.val();

        self.horner.x.next = self.state.q.val() | (self.addends.q.val() << self.parity.val());
        self.sum.next = self.horner.y.val();
        self.state.d.next = self.horner.y.val();
        self.state.enable.next = self.adding.q.val() & self.advance.val();
        self.state.reset.next = self.reset.val() | (self.state.enable.val() & self.ending.q.val());
    }
}
