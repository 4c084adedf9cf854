//! One shared evaluator.

use super::changes::Changes;
use super::divider::Divider;
use super::horner::{Horner, Rhythm};
use super::root_list::RootList;
use crate::hdl::prelude::*;
use crate::stages::solver::Key;
use crate::stages::Design;

/// From a start to the first point: the list's register, the adjusted position, its ROM, and a register.
const LEAD: usize = 4;

/// Works through one word's list of roots, a root in each cycle.
///
/// `start` takes the inputs up to `length`, where `skipped` is the beats by which the word is short of a full
/// one. Each entry of the list then comes out as `in_use`, `position` and `value`, which is zero unless it is in
/// use. The last comes [`Unit::latency`] cycles after the start, and the counts of changes follow.
#[derive(LogicBlock)]
pub struct Unit {
    pub clock: ClockIn,
    pub start: Flag<In>,
    pub roots: Bus<In>,
    pub odd_terms: Bus<In>,
    pub numerator_terms: Bus<In>,
    pub divisor_terms: Bus<In>,
    pub skipped: Wire<In>,
    pub length: Wire<In>,
    pub in_use: Flag<Out>,
    pub position: Wire<Out>,
    pub value: Wire<Out>,
    pub changed_symbols: Wire<Out>,
    pub changed_bits: Wire<Out>,
    head: Wire<Local>,
    list: Regs,
    offset: Reg,
    full_position: Reg,
    held_length: Reg,
    late_length: Reg,
    /// For each length and position, x = 1/X, and above it the power of x that the formula needs.
    points: Sub<Rom>,
    point: Reg,
    starts: Echo,
    odd: Sub<Horner>,
    numerator: Sub<Horner>,
    divisor: Vec<Sub<Horner>>,
    power: Delay<Word>,
    times_power: Sub<Multiplier>,
    scaled: Reg,
    held_odd: Reg,
    held_divisor: Reg,
    divider: Sub<Divider>,
    keeping: Delay<bool>,
    kept: FlagReg,
    positions: Delay<Word>,
    changes: Vec<Sub<Changes>>,
    m: Const<Word>,
    lane_bits: Const<Word>,
    position_bits: Const<Word>,
    first_value: Const<Word>,
}

impl Unit {
    fn horner_latency(design: &Design) -> usize {
        let key = Key::of(design);
        key.numerator_terms.max(key.divisor_terms)
    }

    /// From a start to the first root's error.
    fn first_value(design: &Design) -> usize {
        LEAD + Self::horner_latency(design) + 1 + Divider::latency(design)
    }

    pub fn latency(design: &Design) -> usize {
        Self::first_value(design) + design.capacity() - 1
    }

    /// A unit that is started at most once in `spacing` cycles.
    pub fn new(design: &Design, spacing: usize) -> Self {
        let (code, key, field, m) = (&design.code, Key::of(design), design.field(), design.code.m());
        let (width, symbol, list) = (design.width(), word(m), RootList::shape(design));
        let (lane_bits, position) = (index_bits(width), word(RootList::position_bits(design)));
        let (length, positions) = (key.short_length(), 1 << position.bits());
        let point = |address: usize| {
            let position = address % positions;
            // The longest length may have lost its top bit.
            let numerator_degree = (address / positions).wrapping_sub(1) % (1 << length.bits());
            let power = (key.exponent + numerator_degree) as i64;
            let exponent = -design.degree(position >> lane_bits, position % (1 << lane_bits));
            // One power of x comes out of the locator's odd terms, which leaves a polynomial in x².
            u32::from(code.beta_pow(exponent)) | u32::from(code.beta_pow(exponent * (power - 1))) << m
        };
        let rhythm = Rhythm { lead: LEAD, spacing, latency: Self::horner_latency(design) };
        let (first_value, odd_terms) = (Self::first_value(design), key.locator_terms / 2);
        Self {
            clock: clock_in(),
            start: flag().wire(),
            roots: list.wire(),
            odd_terms: design.symbols(odd_terms).wire(),
            numerator_terms: design.symbols(key.numerator_terms).wire(),
            divisor_terms: design.symbols(key.divisor_terms).wire(),
            skipped: design.variable_round().wire(),
            length: length.wire(),
            in_use: flag().wire(),
            position: position.wire(),
            value: symbol.wire(),
            changed_symbols: word(design.count().bits() * usize::from(design.erasures)).wire(),
            changed_bits: design.bit_count().wire(),
            head: position.wire(),
            list: list.register(),
            offset: design.variable_round().register(),
            full_position: position.register(),
            held_length: length.register(),
            late_length: length.register(),
            points: Rom::new(length.bits() + position.bits(), 2 * m, point).into(),
            point: word(2 * m).register(),
            starts: Echo::new(first_value + 1),
            odd: Horner::new(field, odd_terms, true, rhythm).into(),
            numerator: Horner::new(field, key.numerator_terms, false, rhythm).into(),
            divisor: optional(key.divisor_terms > 0, || Horner::new(field, key.divisor_terms, false, rhythm)),
            power: symbol.delay(rhythm.latency),
            times_power: Multiplier::new(field).into(),
            scaled: symbol.register(),
            held_odd: symbol.register(),
            held_divisor: word(m * key.divisor_terms.min(1)).register(),
            divider: design.stage(Divider::new(design)),
            keeping: flag().delay(first_value - 2),
            kept: flag().register(),
            positions: position.delay(first_value - 1),
            changes: optional(Changes::is_needed(design), || Changes::new(design, 1)),
            m: m.into(),
            lane_bits: lane_bits.into(),
            position_bits: position.bits().into(),
            first_value: first_value.into(),
        }
    }
}

impl Logic for Unit {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, list, full_position, points, point, starts, odd, numerator, power, scaled);
        clock!(self, clock, held_odd, held_divisor, divider, keeping, kept, positions);
        dff_setup!(self, clock, offset, held_length, late_length);
        if self.start.val() {
            self.list.d.next = self.roots.val();
            self.offset.d.next = self.skipped.val();
            self.held_length.d.next = self.length.val();
        } else {
            self.list.d.next = self.list.q.val() >> 1;
        }
        self.head.next = self.list.q[0].val();
        self.full_position.d.next = self.head.val() + (self.offset.q.val() << self.lane_bits.val());
        self.late_length.d.next = self.held_length.q.val();
        self.points.address.next =
            self.full_position.q.val() | (self.late_length.q.val() << self.position_bits.val());
        self.point.d.next = self.points.q.val();

        self.starts.pulse.next = self.start.val();
        self.odd.loads.next = self.starts.pulses.val();
        self.odd.coefficients.next = self.odd_terms.val();
        self.odd.x.next = self.point.q.val();
        self.numerator.loads.next = self.starts.pulses.val();
        self.numerator.coefficients.next = self.numerator_terms.val();
        self.numerator.x.next = self.point.q.val();
        for i in 0..self.divisor.len() {
            self.divisor[i].clock.next = self.clock.val();
            self.divisor[i].loads.next = self.starts.pulses.val();
            self.divisor[i].coefficients.next = self.divisor_terms.val();
            self.divisor[i].x.next = self.point.q.val();
            self.held_divisor.d.next = self.divisor[i].y.val();
        }
        self.power.d.next = self.point.q.val() >> self.m.val();
        self.times_power.a.next = self.power.q.val();
        self.times_power.b.next = self.numerator.y.val();
        self.scaled.d.next = self.times_power.y.val();
        self.held_odd.d.next = self.odd.y.val();
        self.divider.numerator.next = self.scaled.q.val();
        self.divider.odd.next = self.held_odd.q.val();
        self.divider.divisor.next = self.held_divisor.q.val();
        self.divider.keep.next = self.keeping.q.val();
        self.value.next = self.divider.value.val();

        self.keeping.d.next = self.list.q[0].val().get_bit(self.position_bits.index());
        self.kept.d.next = self.keeping.q.val();
        self.in_use.next = self.kept.q.val();
        self.positions.d.next = self.head.val();
        self.position.next = self.positions.q.val();

        for i in 0..self.changes.len() {
            self.changes[i].clock.next = self.clock.val();
            self.changes[i].first.next = self.starts.pulses[self.first_value.index()].val().any();
            self.changes[i].values[0].next = self.divider.value.val();
            self.changed_symbols.next = self.changes[i].symbols.val();
            self.changed_bits.next = self.changes[i].bits.val();
        }
    }
}
