//! A counter that is as wide as years of running need, and as fast as a narrow one.

use super::protocol::{LARGEST_VALUE, LIMBS, VALUE_BITS};
use crate::hdl::prelude::*;

/// Adds `amount` to `limbs` in every cycle.
///
/// A carry takes a cycle to reach the next limb, so the total is right [`LIMBS`] cycles after the last amount.
#[derive(LogicBlock, Documented)]
pub struct LongCounter {
    pub clear: Flag<In>,
    pub amount: Wire<In>,
    pub limbs: Bus<Out>,
    addend: Wire<Local>,
    sum: Wire<Local>,
    total: Regs,
    carries: Regs,
    limb_bits: Const<Number>,
    limb_mask: Const<Number>,
}

impl LongCounter {
    pub fn new(amount_bits: usize) -> Self {
        Self {
            clear: flag().wire(),
            amount: number(amount_bits).wire(),
            limbs: lanes(LIMBS, VALUE_BITS).wire(),
            addend: number(amount_bits.max(1)).wire(),
            sum: number(VALUE_BITS + 1).wire(),
            total: lanes(LIMBS, VALUE_BITS).register(),
            carries: lanes(LIMBS, 1).register(),
            limb_bits: VALUE_BITS.into(),
            limb_mask: LARGEST_VALUE.into(),
        }
    }
}

impl Logic for LongCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.limbs.next = self.total.q.val();
        self.addend.next = self.amount.val();
        for i in 0..self.limbs.len() {
            self.sum.next = self.total.q[i].val() + self.addend.val();
            self.total.d[i].next = self.sum.val() & self.limb_mask.val();
            self.carries.d[i].next = self.sum.val() >> self.limb_bits.val();
            self.addend.next = self.carries.q[i].val();
        }
        if self.clear.val() {
            self.total.d.next = 0.into();
            self.carries.d.next = 0.into();
        }
    }
}
