//! Arithmetic in GF(2^m).

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::error::{Error, Result};

/// An element of GF(2^m): bit i is the coefficient of α^i. Addition is XOR.
pub type Symbol = u16;

/// The symbol widths that are supported, in bits.
pub const WIDTHS: RangeInclusive<usize> = 3..=12;

/// The textbook polynomial of each width in [`WIDTHS`].
const USUAL_POLYS: [u32; 10] = [0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409, 0x805, 0x1053];

/// GF(2^m), with α a root of a primitive polynomial. Clones share their tables.
#[derive(Clone)]
pub struct Field {
    poly: u32,
    /// α^0 … α^(order−1) twice, so that a sum of logarithms needs no reduction, then zeros.
    powers: Arc<[Symbol]>,
    /// The entry for 0 points into the zeros of `powers`, so that `mul` needs no branch.
    logs: Arc<[u16]>,
}

impl Field {
    /// The field of `poly`, written with its x^m term: 0x11d is x^8 + x^4 + x^3 + x^2 + 1.
    pub fn new(poly: u32) -> Result<Self> {
        let m = poly.max(1).ilog2() as usize;
        if !WIDTHS.contains(&m) {
            return Err(Error::new(format!(
                "polynomial {poly:#x} has degree {m}, but symbols are {} to {} bits wide; \
                 write it with its top term, as in 0x11d",
                WIDTHS.start(),
                WIDTHS.end()
            )));
        }
        let cycle = powers_of_alpha(poly).ok_or_else(|| not_primitive(poly))?;
        let order = cycle.len();
        let mut logs = vec![2 * order as u16; order + 1];
        for (exponent, &power) in cycle.iter().enumerate() {
            logs[usize::from(power)] = exponent as u16;
        }
        let mut powers = cycle.repeat(2);
        powers.resize(4 * order + 1, 0);
        Ok(Self { poly, powers: powers.into(), logs: logs.into() })
    }

    /// The polynomial that most codes with `m`-bit symbols use.
    pub fn usual_poly(m: usize) -> Result<u32> {
        let (least, most) = WIDTHS.into_inner();
        m.checked_sub(least)
            .and_then(|index| USUAL_POLYS.get(index).copied())
            .ok_or_else(|| Error::new(format!("symbols are {least} to {most} bits wide, not {m}")))
    }

    /// Every primitive polynomial of degree `m`, in rising order.
    pub fn primitive_polys(m: usize) -> impl Iterator<Item = u32> {
        (1 << m..2 << m).filter(|&poly| powers_of_alpha(poly).is_some())
    }

    /// Bits in a symbol.
    #[inline]
    pub fn m(&self) -> usize {
        self.poly.ilog2() as usize
    }

    /// The primitive polynomial, with its x^m term.
    pub fn poly(&self) -> u32 {
        self.poly
    }

    /// The order of α, 2^m − 1: also the largest symbol and the longest word.
    #[inline]
    pub fn order(&self) -> usize {
        self.logs.len() - 1
    }

    /// a·b.
    #[inline]
    pub fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        self.powers[usize::from(self.logs[usize::from(a)] + self.logs[usize::from(b)])]
    }

    /// Adds `term`·α^(−stride·i) to each `sums[i]`: one term of a polynomial, at many points at once.
    pub fn add_term(&self, sums: &mut [Symbol], term: Symbol, stride: usize) {
        // Within a block the exponents need no reduction, so its look-ups do not wait for each other.
        const BLOCK: usize = 16;
        let Some(mut start) = self.log(term) else { return };
        let order = self.order();
        let reduce = |exponent| if exponent >= order { exponent - order } else { exponent };
        let step = order - stride % order;
        let (mut offsets, mut block_step) = ([0; BLOCK], 0);
        for offset in &mut offsets {
            (*offset, block_step) = (block_step, reduce(block_step + step));
        }
        for block in sums.chunks_mut(BLOCK) {
            let powers = &self.powers[start..];
            for (sum, &offset) in block.iter_mut().zip(&offsets) {
                *sum ^= powers[offset];
            }
            start = reduce(start + block_step);
        }
    }

    /// 1/a, and 0 for 0.
    pub fn inv(&self, a: Symbol) -> Symbol {
        self.log(a).map_or(0, |log| self.powers[self.order() - log])
    }

    /// α^exponent, for an exponent of either sign.
    pub fn alpha_pow(&self, exponent: i64) -> Symbol {
        self.powers[exponent.rem_euclid(self.order() as i64) as usize]
    }

    /// The exponent below the order that gives `a`. Zero has none.
    #[inline]
    pub fn log(&self, a: Symbol) -> Option<usize> {
        (a != 0).then(|| usize::from(self.logs[usize::from(a)]))
    }

    /// The value at `x` of the polynomial whose `coefficients` come highest degree first.
    pub fn evaluate<'a>(&self, coefficients: impl IntoIterator<Item = &'a Symbol>, x: Symbol) -> Symbol {
        coefficients.into_iter().fold(0, |sum, coefficient| self.mul(sum, x) ^ coefficient)
    }

    /// The product of (x + root) over `roots`, highest degree first.
    pub fn poly_with_roots(&self, roots: impl IntoIterator<Item = Symbol>) -> Vec<Symbol> {
        let mut product = vec![1];
        for root in roots {
            product.push(0);
            for i in (1..product.len()).rev() {
                product[i] ^= self.mul(product[i - 1], root);
            }
        }
        product
    }
}

fn not_primitive(poly: u32) -> Error {
    let m = poly.ilog2() as usize;
    let remainder = |divisor: u32| {
        (0..=m as u32 - divisor.ilog2()).rev().fold(poly, |rest, shift| rest.min(rest ^ divisor << shift))
    };
    let is_field = (2..2 << (m / 2)).all(|divisor| remainder(divisor) != 0);
    let cause = if m < 8 && powers_of_alpha(poly | 0x100).is_some() {
        format!("if its top term was left out, write {:#x}", poly | 0x100)
    } else if is_field {
        "fields whose generator is not x are not supported".into()
    } else {
        "it has factors, and so makes no field".into()
    };
    let some: Vec<_> = Field::primitive_polys(m).take(4).map(|poly| format!("{poly:#x}")).collect();
    Error::new(format!(
        "{cause}: polynomial {poly:#x} is not primitive; primitive ones of degree {m} include {}, but each gives a different code",
        some.join(", ")
    ))
}

/// α^0 … α^(2^m−2), if those are all different, which is what makes `poly` primitive.
fn powers_of_alpha(poly: u32) -> Option<Vec<Symbol>> {
    let size = 1 << poly.ilog2();
    let mut powers = Vec::new();
    let mut power = 1;
    for _ in 1..size {
        powers.push(power as Symbol);
        power <<= 1;
        if power & size != 0 {
            power ^= poly;
        }
        if power == 1 {
            return (powers.len() as u32 == size - 1).then_some(powers);
        }
    }
    None
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.poly == other.poly
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Field({:#x})", self.poly)
    }
}
