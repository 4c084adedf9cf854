//! What signals carry, and the operators that an update may use on a number.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

use rust_hdl::prelude::{Clock, Logic};

/// What a product means for a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Algebra {
    /// Only a flag can multiply it.
    #[default]
    Plain,
    /// It is an element of the field with this polynomial.
    Element { poly: u32 },
    /// Its lanes are an element's multiples.
    Multiples,
}

/// Something that a signal can carry.
pub trait Value: Clone + PartialEq + Send + 'static {
    /// Whether an update can index it by lane.
    const IS_BUS: bool = false;
    const IS_FLAG: bool = false;
    const IS_CLOCK: bool = false;

    /// `value` in each of so many lanes.
    fn filled(value: u32, lanes: usize) -> Self;

    fn lane(&self, index: usize) -> u32;

    /// The value as a signal shows it: a number within `mask`, and a bus with so many `lanes`.
    /// An element of a field gets that field's polynomial as its `mask`.
    fn fitted(&self, _mask: u32, _lanes: usize) -> Self {
        self.clone()
    }

    /// Takes the [`Self::fitted`] value of `from`, in the memory that it has.
    #[inline]
    fn assign(&mut self, from: &Self, mask: u32, lanes: usize) {
        *self = from.fitted(mask, lanes);
    }

    /// Takes the first `lanes` of `from`, and zeros where that ends.
    #[inline]
    fn set_lanes(&mut self, from: &[Lane], lanes: usize) {
        *self = Self::filled(from.first().map_or(0, |lane| lane.next.0), lanes);
    }
}

/// One lane of a bus, which an update reads and assigns like a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lane {
    pub next: Number,
}

impl Lane {
    #[inline]
    pub fn val(&self) -> Number {
        self.next
    }
}

impl Logic for Lane {
    fn update(&mut self) {}
}

impl Value for bool {
    const IS_FLAG: bool = true;

    fn filled(value: u32, _: usize) -> Self {
        value != 0
    }

    fn lane(&self, _: usize) -> u32 {
        u32::from(*self)
    }
}

impl Value for Clock {
    const IS_CLOCK: bool = true;

    fn filled(value: u32, _: usize) -> Self {
        (value != 0).into()
    }

    fn lane(&self, _: usize) -> u32 {
        u32::from(self.clk)
    }
}

/// An unsigned number of up to 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd)]
pub struct Number(pub u32);

impl Number {
    #[inline]
    pub fn get_bit(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    #[inline]
    pub fn any(self) -> bool {
        self.0 != 0
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Value for Number {
    fn filled(value: u32, _: usize) -> Self {
        Self(value)
    }

    fn lane(&self, _: usize) -> u32 {
        self.0
    }

    #[inline]
    fn fitted(&self, mask: u32, _: usize) -> Self {
        Self(self.0 & mask)
    }
}

impl From<usize> for Number {
    #[inline]
    fn from(value: usize) -> Self {
        Self(value as u32)
    }
}

impl From<bool> for Number {
    #[inline]
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl PartialEq<usize> for Number {
    #[inline]
    fn eq(&self, other: &usize) -> bool {
        self.index() == *other
    }
}

impl PartialOrd<usize> for Number {
    #[inline]
    fn partial_cmp(&self, other: &usize) -> Option<std::cmp::Ordering> {
        self.index().partial_cmp(other)
    }
}

macro_rules! word_operators {
    ($($name:ident $method:ident $apply:expr;)*) => {$(
        impl<R: Into<Number>> $name<R> for Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: R) -> Number {
                Number($apply(self.0, other.into().0))
            }
        }
    )*};
}

word_operators! {
    Add add u32::wrapping_add;
    Sub sub u32::wrapping_sub;
    BitAnd bitand u32::bitand;
    BitOr bitor u32::bitor;
    BitXor bitxor u32::bitxor;
    Shl shl u32::unbounded_shl;
    Shr shr u32::unbounded_shr;
}

impl Mul<bool> for Number {
    type Output = Number;

    #[inline]
    fn mul(self, pass: bool) -> Number {
        Number(self.0 * u32::from(pass))
    }
}
