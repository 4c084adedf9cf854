//! What a bus carries, and the operators that an update may use on it.

use std::ops::{BitAnd, BitOr, BitXor, Mul, Shl, Shr};

use super::kernel::spares::{self, Buffer};
use super::value::{Lane, Number, Value};

/// The value of a whole bus. Lanes past the end are zero.
#[derive(Debug, Default, Eq)]
pub struct Lanes(pub(crate) Buffer);

impl Drop for Lanes {
    #[inline]
    fn drop(&mut self) {
        if !self.0.is_empty() {
            spares::give_back(std::mem::take(&mut self.0));
        }
    }
}

impl Clone for Lanes {
    #[inline]
    fn clone(&self) -> Self {
        Self(spares::placed(0, &self.0, self.0.len()))
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        if self.0.len() != source.0.len() {
            *self = source.clone();
        } else if !self.0.is_empty() {
            self.0.copy_from_slice(&source.0);
        }
    }
}

impl Lanes {
    pub fn any(&self) -> bool {
        self.iter().any(|lane| lane != 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        self.0.iter().map(|lane| lane.next.0)
    }

    /// `apply` is commutative.
    #[inline]
    fn zip_with(self, other: Self, apply: impl Fn(u32, u32) -> u32) -> Self {
        let (mut longer, shorter) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        let (paired, rest) = longer.0.split_at_mut(shorter.0.len());
        paired.iter_mut().zip(shorter.iter()).for_each(|(a, b)| a.next.0 = apply(a.next.0, b));
        rest.iter_mut().for_each(|a| a.next.0 = apply(a.next.0, 0));
        longer
    }
}

impl PartialEq for Lanes {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        // Without an early exit the loop is vectorised.
        self.0.len() == other.0.len()
            && self.iter().zip(other.iter()).fold(0, |sum, (a, b)| sum | (a ^ b)) == 0
    }
}

impl Value for Lanes {
    const IS_BUS: bool = true;

    fn filled(value: u32, lanes: usize) -> Self {
        Self(vec![Lane { next: Number(value) }; lanes].into())
    }

    #[inline]
    fn assign(&mut self, from: &Self, _: u32, lanes: usize) {
        match from.0.get(..lanes) {
            Some(from) if self.0.len() == lanes => {
                self.0.iter_mut().zip(from).for_each(|(to, from)| *to = *from)
            }
            _ => *self = from.fitted(0, lanes),
        }
    }

    #[inline]
    fn set_lanes(&mut self, from: &[Lane], lanes: usize) {
        *self = Self(spares::placed(0, from, lanes));
    }

    fn lane(&self, index: usize) -> u32 {
        self.0.get(index).map_or(0, |lane| lane.next.0)
    }

    #[inline]
    fn fitted(&self, _: u32, lanes: usize) -> Self {
        Self(spares::placed(0, &self.0, lanes))
    }
}

impl<T: Into<u32>> FromIterator<T> for Lanes {
    fn from_iter<I: IntoIterator<Item = T>>(lanes: I) -> Self {
        Self(lanes.into_iter().map(|lane| Lane { next: Number(lane.into()) }).collect())
    }
}

/// Lets an update write `0.into()` for a whole bus.
impl From<usize> for Lanes {
    #[inline]
    fn from(value: usize) -> Self {
        assert_eq!(value, 0, "zero is the only number that stands for a bus");
        Self::default()
    }
}

macro_rules! lanes_operators {
    ($($name:ident $method:ident;)*) => {$(
        impl $name for Lanes {
            type Output = Lanes;

            #[inline]
            fn $method(self, other: Lanes) -> Lanes {
                self.zip_with(other, u32::$method)
            }
        }
    )*};
}

lanes_operators! {
    BitAnd bitand;
    BitOr bitor;
    BitXor bitxor;
}

impl Mul<bool> for Lanes {
    type Output = Lanes;

    #[inline]
    fn mul(self, pass: bool) -> Lanes {
        if pass {
            self
        } else {
            Self::default()
        }
    }
}

impl<R: Into<Number>> Shl<R> for Lanes {
    type Output = Lanes;

    #[inline]
    fn shl(self, lanes: R) -> Lanes {
        match lanes.into().index() {
            zeros if zeros == 0 || self.0.is_empty() => self,
            zeros => Self(spares::placed(zeros, &self.0, zeros + self.0.len())),
        }
    }
}

impl<R: Into<Number>> Shr<R> for Lanes {
    type Output = Lanes;

    #[inline]
    fn shr(self, lanes: R) -> Lanes {
        let kept = self.0.get(lanes.into().index()..).unwrap_or_default();
        Self(spares::placed(0, kept, kept.len()))
    }
}
