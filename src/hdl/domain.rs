//! The clock, the reset and the stall of a core, which reach its registers without wiring.

use std::ops::{Deref, DerefMut};

use rust_hdl::prelude::{Block, In, Logic, Probe};

use super::kernel::edge::Edge;
use super::kernel::scope::{describe, describe_children, Part};
use super::signal::{clock_in, flag, ClockIn, Flag};

/// Drives every register in the block whose first child it is.
///
/// `reset` is synchronous, and gives each register the reset value of its shape. All that is [`Stalling`] moves
/// only in the cycles in which `advance` is set. Each input may be left open.
pub struct Domain {
    pub clock: ClockIn,
    pub reset: Flag<In>,
    pub advance: Flag<In>,
}

impl Default for Domain {
    fn default() -> Self {
        Self { clock: clock_in(), reset: flag().tied(false), advance: flag().tied(true) }
    }
}

impl Logic for Domain {
    fn update(&mut self) {}
}

impl Block for Domain {
    #[inline]
    fn connect_all(&mut self) {
        if Edge::is_under_way() {
            Edge { reset: self.reset.next, advance: self.advance.next, stalls: false }.take_over();
        }
    }

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        describe(|scope| scope.part = Part::Domain);
        self.clock.accept("clock", probe);
        self.reset.accept("reset", probe);
        self.advance.accept("advance", probe);
        probe.visit_end_scope(name, self);
    }
}

/// A child on a stream that can be held up: all its registers wait for the [`Domain`]'s `advance`.
#[derive(Default)]
pub struct Stalling<B>(pub B);

impl<B> Deref for Stalling<B> {
    type Target = B;

    #[inline]
    fn deref(&self) -> &B {
        &self.0
    }
}

impl<B> DerefMut for Stalling<B> {
    #[inline]
    fn deref_mut(&mut self) -> &mut B {
        &mut self.0
    }
}

impl<B> Logic for Stalling<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Stalling<B> {
    #[inline]
    fn connect_all(&mut self) {
        match Edge::current() {
            Some(edge) => Edge { stalls: true, ..edge }.give_to(&mut self.0),
            None => self.0.connect_all(),
        }
    }

    #[inline]
    fn update_all(&mut self) {
        self.0.update_all();
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        describe_children(|| self.0.accept(name, probe), |scope| scope.stalls = true);
    }
}
