//! The part of a decoder or checker between its framer and its outlet.

use crate::hdl::prelude::*;
use crate::stages::status::Status;
use crate::stages::Design;

/// The ports of a receiver's middle part.
///
/// The `in_` ports and `closing` are a [`Framer`](crate::stages::framer::Framer)'s outputs, and `ready` lets it accept a beat. The other
/// outputs go to an [`Outlet`](super::outlet::Outlet), whose `advance` paces them. `bits` is each word's count of changed bits.
#[derive(LogicBlock)]
pub struct PathPorts {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub ready: Flag<Out>,
    pub closing: Flag<In>,
    pub in_valid: Flag<In>,
    pub in_last: Flag<In>,
    pub in_misframed: Flag<In>,
    pub in_data: Bus<In>,
    pub in_erased: Bus<In>,
    pub in_keep: Bus<In>,
    pub in_id: Bus<In>,
    pub in_beat: Wire<In>,
    pub in_round: Wire<In>,
    pub in_phase: Wire<In>,
    pub advance: Flag<In>,
    pub valid: Flag<Out>,
    pub last: Flag<Out>,
    pub data: Bus<Out>,
    pub errors: Bus<Out>,
    pub keep: Bus<Out>,
    pub id: Bus<Out>,
    pub status: Wire<Out>,
    pub word_status: Bus<Out>,
    pub bits: Bus<Out>,
}

impl_ports!(PathPorts);

impl PathPorts {
    pub fn new(design: &Design) -> Self {
        let (data, keep) = (design.symbols(design.lanes), lanes(design.lanes, 1));
        Self {
            clock: clock_in(),
            reset: flag().wire(),
            ready: flag().wire(),
            closing: flag().wire(),
            in_valid: flag().wire(),
            in_last: flag().wire(),
            in_misframed: flag().wire(),
            in_data: data.wire(),
            in_erased: lanes(design.lanes * usize::from(design.erasures), 1).wire(),
            in_keep: keep.wire(),
            in_id: design.id().wire(),
            in_beat: design.beat().wire(),
            in_round: design.variable_round().wire(),
            in_phase: design.phase().wire(),
            advance: flag().wire(),
            valid: flag().wire(),
            last: flag().wire(),
            data: data.wire(),
            errors: design.symbols(design.lanes * usize::from(design.corrects)).wire(),
            keep: keep.wire(),
            id: design.id().wire(),
            status: Status::frame_shape(design).wire(),
            word_status: Status::words_shape(design).wire(),
            bits: lanes(design.interleave, design.bit_count().bits()).wire(),
        }
    }
}
