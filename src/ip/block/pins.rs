//! Between RustHDL's own signals and a core's run-time-width ports.

use rust_hdl::prelude::*;

use crate::hdl::{Lanes, Number, Value};

/// What one of RustHDL's signals carries.
pub trait Pin: Synth {
    fn from_number(number: u32) -> Self;
    fn number(self) -> u32;
}

impl Pin for Bit {
    fn from_number(number: u32) -> Self {
        number != 0
    }

    fn number(self) -> u32 {
        self.into()
    }
}

impl<const N: usize> Pin for Bits<N> {
    fn from_number(number: u32) -> Self {
        u64::from(number).into()
    }

    fn number(self) -> u32 {
        self.to_u32()
    }
}

/// A port of a core: one signal, or one for each lane.
pub trait Pins<D: Direction, T: Pin> {
    fn with_lanes(lanes: usize) -> Self;
    fn pins(&self) -> &[Signal<D, T>];
    fn pins_mut(&mut self) -> &mut [Signal<D, T>];
    /// What RustHDL adds to the port's name for each signal, and that signal's width.
    fn names(&self) -> Vec<(String, usize)>;
}

impl<D: Direction, T: Pin> Pins<D, T> for Signal<D, T> {
    fn with_lanes(_: usize) -> Self {
        Self::default()
    }

    fn pins(&self) -> &[Self] {
        std::slice::from_ref(self)
    }

    fn pins_mut(&mut self) -> &mut [Self] {
        std::slice::from_mut(self)
    }

    fn names(&self) -> Vec<(String, usize)> {
        vec![(String::new(), T::BITS)]
    }
}

impl<D: Direction, T: Pin> Pins<D, T> for Vec<Signal<D, T>> {
    fn with_lanes(lanes: usize) -> Self {
        (0..lanes).map(|_| Signal::default()).collect()
    }

    fn pins(&self) -> &[Signal<D, T>] {
        self
    }

    fn pins_mut(&mut self) -> &mut [Signal<D, T>] {
        self
    }

    fn names(&self) -> Vec<(String, usize)> {
        (0..self.len()).map(|lane| (format!("${lane}"), T::BITS)).collect()
    }
}

/// The value of an inner port, made from a core's signals.
pub trait FromPins: Sized {
    fn from_lanes(lanes: Lanes) -> Self;

    fn read<T: Pin>(pins: &[Signal<In, T>], widths: impl Iterator<Item = usize>) -> Self {
        Self::from_lanes(
            pins.iter()
                .zip(widths)
                .map(|(pin, bits)| pin.val().number() & u32::MAX.unbounded_shr(32 - bits as u32))
                .collect(),
        )
    }
}

impl FromPins for Lanes {
    fn from_lanes(lanes: Lanes) -> Self {
        lanes
    }
}

impl FromPins for Number {
    fn from_lanes(lanes: Lanes) -> Self {
        Number(lanes.lane(0))
    }
}

impl FromPins for bool {
    fn from_lanes(lanes: Lanes) -> Self {
        lanes.any()
    }
}
