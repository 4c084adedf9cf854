//! Division by the generator, a table look-up per symbol. It is all the work on a clean word.

use crate::code::{Code, Symbol, MAX_PARITY};

const SYMBOL_BITS: usize = Symbol::BITS as usize;
/// Symbols packed into each `u64` of the shift register, the highest degree in the low bits.
const PER_LIMB: usize = u64::BITS as usize / SYMBOL_BITS;

#[derive(Clone)]
pub struct Divider {
    parity: usize,
    /// For each feedback symbol, its product with the generator, packed like the register.
    multiples: Vec<u64>,
}

impl Divider {
    pub fn new(code: &Code) -> Self {
        let field = code.field();
        let taps: Vec<Symbol> = code.generator().into_iter().rev().skip(1).collect();
        let pack = |taps: &[Symbol], feedback| {
            taps.iter().rev().fold(0, |limb, &tap| limb << SYMBOL_BITS | u64::from(field.mul(tap, feedback)))
        };
        let multiples = (0..=field.order() as Symbol)
            .flat_map(|feedback| taps.chunks(PER_LIMB).map(move |taps| pack(taps, feedback)))
            .collect();
        Self { parity: code.parity(), multiples }
    }

    /// message(x)·x^(n−k) mod g(x), highest degree first.
    pub fn parity_of(&self, message: &[Symbol]) -> Vec<Symbol> {
        let limbs = self.parity.div_ceil(PER_LIMB);
        let mut register = [0u64; MAX_PARITY / PER_LIMB];
        let register = &mut register[..limbs];
        for &symbol in message {
            let feedback = usize::from(symbol ^ register[0] as Symbol);
            let mut carry = 0;
            for (limb, multiple) in
                register.iter_mut().zip(&self.multiples[feedback * limbs..][..limbs]).rev()
            {
                let shifted = *limb >> SYMBOL_BITS | carry;
                carry = *limb << (SYMBOL_BITS * (PER_LIMB - 1));
                *limb = shifted ^ multiple;
            }
        }
        (0..self.parity).map(|i| (register[i / PER_LIMB] >> (i % PER_LIMB * SYMBOL_BITS)) as Symbol).collect()
    }
}
