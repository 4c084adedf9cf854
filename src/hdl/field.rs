//! Values that know their field, so that `*` in an update is a product in GF(2^m). A sum is `^`.

use std::ops::Mul;

use super::lanes::Lanes;
use super::signal::{Form, Shape, Shapes};
use super::value::{Algebra, Number, Value};
use crate::code::{Field, Symbol, WIDTHS};

/// A signal that carries an element of a field. A product of it and a number is one in that field.
///
/// The hardware multiplies the left operand by each power of α, and adds those that the right one's bits pick.
pub type Element<F = Shapes> = <F as Form>::Of<Gf>;

/// A signal that carries an element as its multiples by 1, α, α² and so on, one in each lane.
///
/// It serves a factor that goes to many products, each of which is then only ANDs and XORs.
pub type Factor<F = Shapes> = <F as Form>::Of<Multiples>;

pub fn element(field: &Field) -> Element {
    Shape::of([field.m()]).in_algebra(Algebra::Element { poly: field.poly() })
}

pub fn factor(field: &Field) -> Factor {
    Shape::of(vec![field.m(); field.m()]).in_algebra(Algebra::Multiples)
}

/// The value of an [`Element`]. It learns its field's polynomial from the signal that it is read from.
#[derive(Clone, Copy, Debug)]
pub struct Gf {
    bits: u32,
    poly: u32,
}

impl Gf {
    #[inline]
    fn times(self, other: Number) -> Number {
        let (mut sum, mut bits, mut multiple, m) = (0, self.bits, other.0, self.poly.ilog2());
        while bits != 0 {
            sum ^= multiple * (bits & 1);
            multiple = (multiple << 1) ^ (self.poly * (multiple >> (m - 1)));
            bits >>= 1;
        }
        Number(sum)
    }
}

impl PartialEq for Gf {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.bits == other.bits
    }
}

impl Value for Gf {
    fn filled(bits: u32, _: usize) -> Self {
        Self { bits, poly: 0 }
    }

    fn lane(&self, _: usize) -> u32 {
        self.bits
    }

    #[inline]
    fn fitted(&self, poly: u32, _: usize) -> Self {
        Self { poly, ..*self }
    }
}

impl From<Number> for Gf {
    #[inline]
    fn from(number: Number) -> Self {
        Self::filled(number.0, 1)
    }
}

/// Lets an update write `1.into()`.
impl From<usize> for Gf {
    fn from(value: usize) -> Self {
        Self::filled(value as u32, 1)
    }
}

impl Mul<Number> for Gf {
    type Output = Number;

    #[inline]
    fn mul(self, other: Number) -> Number {
        self.times(other)
    }
}

impl Mul<Gf> for Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: Gf) -> Number {
        other.times(self)
    }
}

/// The value of a [`Factor`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multiples([Symbol; *WIDTHS.end()]);

impl Multiples {
    #[inline]
    fn times(&self, other: Number) -> Number {
        let (mut sum, mut bits, mut power) = (0, other.0, 0);
        while bits != 0 {
            sum ^= u32::from(self.0[power]) * (bits & 1);
            (bits, power) = (bits >> 1, power + 1);
        }
        Number(sum)
    }
}

impl Value for Multiples {
    const IS_BUS: bool = true;

    fn filled(value: u32, lanes: usize) -> Self {
        Self(std::array::from_fn(|power| if power < lanes { value as Symbol } else { 0 }))
    }

    fn lane(&self, index: usize) -> u32 {
        self.0[index].into()
    }
}

impl From<Lanes> for Multiples {
    #[inline]
    fn from(lanes: Lanes) -> Self {
        Self(std::array::from_fn(|power| lanes.lane(power) as Symbol))
    }
}

impl Mul<Number> for Multiples {
    type Output = Number;

    #[inline]
    fn mul(self, other: Number) -> Number {
        self.times(other)
    }
}
