//! Parameters that an update can read.

use std::ops::Index;

use rust_hdl::prelude::*;

use super::lanes::Lanes;
use super::signal::{Net, Shape};
use super::value::{Lane, Number, Value};

/// A value fixed when the block is built. The exporter folds it into the logic that reads it.
pub struct Const<T>(Net<In, T>);

impl<T: Value> Const<T> {
    fn new(lanes: usize, value: T) -> Self {
        Self(Shape::of(vec![32; lanes]).tied(value))
    }

    #[inline]
    pub fn val(&self) -> T {
        self.0.next.clone()
    }
}

/// It has no value, and building its block fails if it is given none.
impl<T: Value> Default for Const<T> {
    fn default() -> Self {
        Self(Shape::missing().net())
    }
}

impl Const<Number> {
    #[inline]
    pub fn index(&self) -> usize {
        self.0.next.index()
    }
}

impl From<bool> for Const<bool> {
    fn from(value: bool) -> Self {
        Self::new(1, value)
    }
}

impl From<usize> for Const<Number> {
    fn from(value: usize) -> Self {
        Self::new(1, value.into())
    }
}

impl<T: Into<u32>> FromIterator<T> for Const<Lanes> {
    fn from_iter<I: IntoIterator<Item = T>>(lanes: I) -> Self {
        let value: Lanes = lanes.into_iter().collect();
        Self::new(value.0.len(), value)
    }
}

impl Index<usize> for Const<Lanes> {
    type Output = Lane;

    #[inline]
    fn index(&self, index: usize) -> &Lane {
        &self.0[index]
    }
}

impl<T: Value> Logic for Const<T> {
    fn update(&mut self) {}
}

impl<T: Value> Block for Const<T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.show_as(AtomKind::Constant, name, probe);
    }
}
