//! Values that know their field, so that `*` in an update is a product in GF(2^m). A sum is `^`.

use std::ops::{Index, Mul};

use super::lanes::Lanes;
use super::signal::{Form, Net, Shape, Shapes};
use super::value::{Algebra, Lane, Number, Value};
use crate::code::{Field, WIDTHS};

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
        let (mut multiple, mut sum) = (other.0, 0);
        for bit in 0..self.poly.ilog2() {
            sum ^= multiple * (self.bits >> bit & 1);
            multiple = (multiple << 1).min(multiple << 1 ^ self.poly);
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
pub struct Multiples([Lane; *WIDTHS.end()]);

impl Value for Multiples {
    const IS_BUS: bool = true;

    fn filled(value: u32, lanes: usize) -> Self {
        Lanes::filled(value, lanes).into()
    }

    fn lane(&self, index: usize) -> u32 {
        self.0[index].next.0
    }
}

impl From<Lanes> for Multiples {
    #[inline]
    fn from(lanes: Lanes) -> Self {
        Self(std::array::from_fn(|power| lanes.0.get(power).copied().unwrap_or_default()))
    }
}

impl Mul<Number> for Multiples {
    type Output = Number;

    #[inline]
    fn mul(self, other: Number) -> Number {
        let picked = self.0.iter().enumerate().map(|(bit, lane)| lane.val() * other.get_bit(bit));
        picked.fold(Number(0), std::ops::BitXor::bitxor)
    }
}

impl<D> Index<usize> for Net<D, Multiples> {
    type Output = Lane;

    #[inline]
    fn index(&self, power: usize) -> &Lane {
        &self.next.0[power]
    }
}
