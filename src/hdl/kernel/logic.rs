//! What the `connect` that `#[hdl_gen]` writes calls for each assignment and each join of an update.

pub use rust_hdl::prelude::logic::logic_connect_fn;

use super::edge::Edge;
use crate::hdl::record::Wires;

#[inline]
#[track_caller]
pub fn logic_connect_join_fn<From: Wires, To: Wires>(from: &From, to: &mut To) {
    if Edge::is_under_way() {
        return;
    }
    to.connect();
    if let (Some(comes), Some(is_due)) = (from.known_cycle(), to.known_cycle()) {
        let record = std::any::type_name::<To>();
        assert!(comes == is_due, "paths meet out of step: {record} comes in cycle {comes}, not {is_due}");
    }
}
