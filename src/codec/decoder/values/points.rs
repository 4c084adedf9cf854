//! From a root's position to the root itself.

use super::ports::ValueSpec;
use crate::codec::prelude::*;

record! {
    /// An entry of a word's list of roots. It is `valid` in one cycle, and `in_use` only then.
    pub struct RootPlace {
        valid: Flag,
        in_use: Flag,
        position: Wire,
    }

    /// What the powers of a word's roots depend on besides their positions.
    pub struct Offsets {
        /// The beats by which the word is short of a full one.
        skipped: Wire,
        /// The low bits of the locator's length, where the power x^L is looked up.
        length: Wire,
    }
}

impl RootPlace {
    pub fn new(word: &WordFormat) -> Self {
        Self { valid: flag(), in_use: flag(), position: word.position() }
    }
}

/// Looks up x = 1/X for the root at a `position`, and the power of x that the formula needs.
///
/// `start` takes a word's `offsets`, a cycle before its first position. Latency three cycles, a root every cycle.
#[derive(LogicBlock, Documented)]
pub struct Points {
    pub start: Flag<In>,
    pub offsets: Offsets<In>,
    pub position: Wire<In>,
    pub x: Wire<Out>,
    pub power: Wire<Out>,
    held: Delay<Offsets>,
    address: Delay<Wire>,
    table: Sub<Rom>,
    m: Const<Number>,
    lane_bits: Const<Number>,
    position_bits: Const<Number>,
    position_mask: Const<Number>,
}

impl Points {
    pub fn new(word: &WordFormat, spec: &ValueSpec, position: &Wire, offsets: &Offsets) -> Self {
        let (code, m, lane_bits) = (&word.code, word.code.m(), index_bits(word.lanes));
        let has_power = spec.has_power(code);
        let row = |address: usize| {
            let (length, position) = (address >> position.bits(), address % (1 << position.bits()));
            // The address has only the low bits of L, so a length of zero stands for the longest.
            let power = spec.formula.exponent() + length.wrapping_sub(1) % (1 << offsets.length.bits());
            let exponent = -word.degree(position >> lane_bits, position % (1 << lane_bits));
            // One power of x comes out of the locator's odd terms, which leaves a polynomial in x².
            let power = if has_power { code.beta_pow(exponent * (power as i64 - 1)) } else { 0 };
            u32::from(code.beta_pow(exponent)) | u32::from(power) << m
        };
        let address = number(offsets.length.bits() + position.bits()).beside(position).delay(1);
        let table = Rom::new(address.q.shape(), if has_power { 2 * m } else { m }, 1, row);
        Self {
            start: flag().wire(),
            offsets: offsets.wire(),
            position: position.wire(),
            x: number(m).beside(table.q.shape()).wire(),
            power: number(m).only_if(has_power).beside(table.q.shape()).wire(),
            held: offsets.delay(1),
            address,
            table: table.into(),
            m: m.into(),
            lane_bits: lane_bits.into(),
            position_bits: position.bits().into(),
            position_mask: ((1 << position.bits()) - 1).into(),
        }
    }
}

impl Logic for Points {
    #[hdl_gen]
    fn update(&mut self) {
        self.held.enable.next = self.start.val();
        Offsets::join(&self.offsets, &mut self.held.d);
        self.address.d.next = (self.position.val() + (self.held.q.skipped.val() << self.lane_bits.val()))
            & self.position_mask.val()
            | (self.held.q.length.val() << self.position_bits.val());
        self.table.address.next = self.address.q.val();
        self.x.next = self.table.q.val();
        self.power.next = self.table.q.val() >> self.m.val();
    }
}
