//! Clock edges in the simulator.
//!
//! An edge on a clock's wire would cost an update of every block on its way. So it travels with the walk
//! `connect_all` instead, which takes no argument: each register asks for the [`Edge::current`] one.

use std::cell::Cell;

use rust_hdl::prelude::{simulate, Block};

/// Far more than the longest chain of children needs.
pub const MOST_PASSES: usize = 1000;

/// A rising edge, as the part that it has reached sees it.
#[derive(Clone, Copy)]
pub struct Edge {
    pub reset: bool,
    pub advance: bool,
    /// Whether this part waits for `advance`.
    pub stalls: bool,
}

thread_local! {
    static CURRENT: Cell<Option<Edge>> = const { Cell::new(None) };
    /// Whether a part has asked for an edge while there was none.
    static ASKED: Cell<bool> = const { Cell::new(false) };
}

impl Edge {
    const PLAIN: Self = Self { reset: false, advance: true, stalls: false };

    #[inline]
    pub fn current() -> Option<Self> {
        let edge = CURRENT.get();
        if edge.is_none() {
            ASKED.set(true);
        }
        edge
    }

    #[inline]
    pub fn is_under_way() -> bool {
        CURRENT.get().is_some()
    }

    #[inline]
    pub fn moves(self) -> bool {
        self.advance || !self.stalls
    }

    /// Makes this the edge for the rest of the enclosing block.
    #[inline]
    pub fn take_over(self) {
        CURRENT.set(Some(self));
    }

    /// Gives every register and memory of `block` this edge.
    #[inline]
    pub fn give_to(self, block: &mut (impl Block + ?Sized)) {
        let outer = CURRENT.replace(Some(self));
        block.connect_all();
        CURRENT.set(outer);
    }
}

/// Walks `block` without an edge, which marks the signals that it drives. Returns whether it has any use for one.
pub fn connect(block: &mut impl Block) -> bool {
    ASKED.set(false);
    block.connect_all();
    ASKED.get()
}

/// Runs RustHDL's simulator until nothing changes.
pub fn settle(block: &mut impl Block) {
    assert!(simulate(block, MOST_PASSES), "the logic has a loop");
}

/// Gives a settled `block` a rising edge, and leaves it to settle again.
pub fn tick(block: &mut impl Block) {
    Edge::PLAIN.give_to(block);
}

/// Lets `block` settle on its inputs, gives it a rising edge, and lets it settle again.
pub fn clock_cycle(block: &mut impl Block) {
    settle(block);
    tick(block);
    settle(block);
}

/// A cycle of reset, for a block that is simulated outside a core.
pub fn reset(block: &mut impl Block) {
    settle(block);
    Edge { reset: true, ..Edge::PLAIN }.give_to(block);
    settle(block);
}
