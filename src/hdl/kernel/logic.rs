//! What the `connect` that `#[hdl_gen]` writes calls for each assignment and each join of an update.

pub use rust_hdl::prelude::logic::logic_connect_fn;

use super::edge::Edge;
use crate::hdl::record::{Layout, Wires};
use crate::hdl::stream::{Side, Stream};

/// The first argument of a join.
pub trait Joins<To> {
    /// Marks the signals that the join drives, and checks that its two ends suit each other.
    #[track_caller]
    fn mark(self, to: &mut To);
}

impl<From: Wires, To: Wires> Joins<To> for &From {
    fn mark(self, to: &mut To) {
        to.connect();
        if let (Some(comes), Some(is_due)) = (self.known_cycle(), to.known_cycle()) {
            let record = std::any::type_name::<To>();
            assert!(comes == is_due, "paths meet out of step: {record} comes in cycle {comes}, not {is_due}");
        }
    }
}

impl<L: Layout, A: Side, B: Side> Joins<Stream<L, B>> for &mut Stream<L, A> {
    fn mark(self, to: &mut Stream<L, B>) {
        self.connect_to(to);
    }
}

#[inline]
#[track_caller]
pub fn logic_connect_join_fn<To>(from: impl Joins<To>, to: &mut To) {
    if !Edge::is_under_way() {
        from.mark(to);
    }
}
