//! The records that pass between the stages of an inner decoder.

use super::code::{InnerCode, MEMORY};
use crate::hdl::prelude::*;
use crate::link::stages::LineBeat;

record! {
    /// Two soft values: the next two of the line, or X and Y of one step. Each is its magnitude, and below that its
    /// hard bit. One that was not sent has no magnitude.
    pub struct Pair {
        values: Bus,
        /// The score starts again with this pair.
        restart: Flag,
        /// The score is read behind it.
        checkpoint: Flag,
    }

    /// A step that the trellis has made, and the metric of state 0 behind it.
    pub struct Progress {
        valid: Flag,
        branch: Pair,
        metric: Wire,
    }
}

impl Pair {
    pub fn new(code: &InnerCode) -> Self {
        Self { values: lanes(2, 1 + bits_for(code.largest())), restart: flag(), checkpoint: flag() }
    }
}

/// A path's metric. It wraps, so it needs room only for twice the distance between two rivals. Those part at most seven
/// steps earlier.
pub fn metric(code: &InnerCode) -> Wire {
    number(1 + bits_for(2 * (MEMORY + 1) * code.largest()))
}

/// What one step adds to a metric.
pub fn cost(code: &InnerCode) -> Wire {
    number(bits_for(2 * code.largest()))
}

/// The ports of a trellis, which takes a branch for each step and gives the decoded bits some blocks later.
#[derive(LogicBlock, Default)]
pub struct TrellisPorts {
    pub branches: Stream<Pair, In>,
    pub progress: Progress<Out>,
    pub decoded: LineBeat<Out>,
}

impl_ports!(TrellisPorts);

impl TrellisPorts {
    pub fn new(code: &InnerCode) -> Self {
        Self {
            branches: Pair::new(code).stream(),
            progress: Progress::new(code).wire(),
            decoded: LineBeat::new(1).wire(),
        }
    }
}

impl Progress {
    pub fn new(code: &InnerCode) -> Self {
        Self { valid: strobe(), branch: Pair::new(code), metric: metric(code) }
    }
}
