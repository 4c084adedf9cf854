//! Streams: a payload with a handshake.

use std::ops::{Deref, DerefMut};

use rust_hdl::core::ast::{VerilogLink, VerilogLinkDetails};
use rust_hdl::prelude::{Block, Direction, In, Logic, Out, Probe};

use super::record::Layout;
use super::signal::{flag, Flag, Net};

/// The direction of a stream's payload. Its `ready` runs the other way.
pub trait Side: Direction {
    type Back: Direction;
}

impl Side for In {
    type Back = Out;
}

impl Side for Out {
    type Back = In;
}

/// A `payload` moves in each cycle in which `valid` and `ready` are both set.
///
/// The fields of a record can be named without the `payload`, as in `s_axis.tdata`.
pub struct Stream<L: Layout, D: Side> {
    pub payload: L::Wires<D>,
    pub valid: Net<D, bool>,
    pub ready: Net<D::Back, bool>,
    shape: L,
}

pub trait Streamable: Layout {
    /// A stream can stall, so it is on no pipeline.
    fn stream<D: Side>(&self) -> Stream<Self, D> {
        let shape = self.untimed();
        Stream { payload: shape.wire::<D>(), valid: flag().wire(), ready: flag().wire(), shape }
    }
}

impl<L: Layout> Streamable for L {}

impl<L: Layout, D: Side> Stream<L, D> {
    /// The same stream without a `ready` wire, if it `is_always_ready`.
    pub fn always_ready_if(self, is_always_ready: bool) -> Self {
        Self { ready: flag().only_if(!is_always_ready).wire(), ..self }
    }

    /// That of its payload.
    pub fn shape(&self) -> L {
        self.shape.clone()
    }

    pub fn can_stall(&self) -> bool {
        self.ready.shape().bits() > 0
    }

    /// Marks what a join drives.
    pub(super) fn connect_to<B: Side>(&mut self, to: &mut Stream<L, B>) {
        assert!(self.can_stall() || !to.can_stall(), "a source that cannot wait feeds a sink that can stall");
        self.ready.connect();
        to.valid.connect();
        to.payload.connect();
    }
}

/// These stand on one kind of stream and serve all, so that an update need not name the payload.
impl Stream<Flag, In> {
    /// In an update: the payload and `valid` go forth, and `ready` comes back.
    #[inline]
    pub fn join<L: Layout, A: Side, B: Side>(from: &mut Stream<L, A>, to: &mut Stream<L, B>) {
        L::join::<A, B>(&from.payload, &mut to.payload);
        to.valid.next = from.valid.val();
        from.ready.next = to.ready.val() || !to.can_stall();
    }

    /// What `#[hdl_gen]` makes of a join.
    pub fn join_hdl(_: &str, from: &str, to: &str) -> Vec<VerilogLink> {
        let ends = |part: &str| VerilogLinkDetails {
            my_name: String::new(),
            owner_name: format!("{from}${part}"),
            other_name: format!("{to}${part}"),
        };
        let [payload, valid] = ["payload", "valid"].map(|part| VerilogLink::Forward(ends(part)));
        vec![payload, valid, VerilogLink::Backward(ends("ready"))]
    }
}

impl<L: Layout, D: Side> Default for Stream<L, D> {
    fn default() -> Self {
        L::default().stream()
    }
}

impl<L: Layout, D: Side> Deref for Stream<L, D> {
    type Target = L::Wires<D>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.payload
    }
}

impl<L: Layout, D: Side> DerefMut for Stream<L, D> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.payload
    }
}

impl<L: Layout, D: Side> Logic for Stream<L, D> {
    fn update(&mut self) {}
}

impl<L: Layout, D: Side> Block for Stream<L, D> {
    #[inline]
    fn connect_all(&mut self) {}

    #[inline]
    fn update_all(&mut self) {
        self.payload.update_all();
        self.valid.update_all();
        self.ready.update_all();
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.payload.has_changed() || self.valid.has_changed() || self.ready.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.payload.accept(&format!("{name}$payload"), probe);
        self.valid.accept(&format!("{name}$valid"), probe);
        self.ready.accept(&format!("{name}$ready"), probe);
    }
}
