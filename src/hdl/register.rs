//! Flip-flops that keep their value.

use rust_hdl::prelude::{Block, Direction, In, Local, Logic, Out, Probe};

use super::kernel::edge::Edge;
use super::kernel::scope::{describe, Flops, Part};
use super::record::{Layout, Zip};
use super::signal::{flag, Bus, Flag, Net, Wire};
use super::value::Value;

/// `q` takes the value of `d` at each rising edge. Where an update does not assign `d`, that is `q`.
///
/// Latency one cycle, a value every cycle. It has no power-up value: give its shape a reset value if it matters.
pub struct Register<L: Layout> {
    pub d: L::Wires<In>,
    pub q: L::Wires<Out>,
    /// What the last update left in `d`, which has to be `q` again when the next one starts.
    pending: L::Wires<Local>,
    changed: bool,
}

pub type FlagReg = Register<Flag>;
pub type Reg = Register<Wire>;
pub type Regs = Register<Bus>;

/// The shape of a flag that a reset sets to `VALUE`, for a register or a delay whose type says so.
#[derive(Clone, Default)]
pub struct ResetTo<const VALUE: u32>;

/// A flag that a reset clears: see [`strobe`](super::strobe).
pub type Strobe = ResetTo<0>;

impl<const VALUE: u32> Layout for ResetTo<VALUE> {
    type Wires<D: Direction> = Net<D, bool>;

    fn wire<D: Direction>(&self) -> Net<D, bool> {
        flag().reset_to(VALUE).wire()
    }

    fn lane_widths(&self) -> Vec<usize> {
        vec![1]
    }

    fn known_cycle(&self) -> Option<usize> {
        None
    }

    fn with(&self, _: &impl Fn(&mut Option<usize>, &mut Option<u32>)) -> Self {
        Self
    }

    #[inline(always)]
    fn zip<A: Direction, B: Direction>(from: &Net<A, bool>, to: &mut Net<B, bool>, action: &mut impl Zip) {
        action.pair(from, to);
    }
}

impl<L: Layout> Default for Register<L> {
    fn default() -> Self {
        L::default().register()
    }
}

pub trait Registrable: Layout {
    fn register(&self) -> Register<Self> {
        let mut q = self.untimed().wire::<Out>();
        q.connect();
        Register { d: self.wire::<In>(), q, pending: self.wire::<Local>(), changed: false }
    }
}

impl<L: Layout> Registrable for L {}

/// What an edge does to a flip-flop. It notes whether any has `changed`.
pub(super) struct Capture {
    pub reset: bool,
    pub enabled: bool,
    pub cleared: bool,
    pub changed: bool,
}

impl Zip for Capture {
    #[inline]
    fn pair<A, B, T: Value>(&mut self, d: &Net<A, T>, q: &mut Net<B, T>) {
        let forced = q.shape().reset.filter(|_| self.reset).or(self.cleared.then_some(0));
        if let Some(value) = forced {
            q.next = T::filled(value, q.shape().lanes());
            self.changed = true;
        } else if self.enabled && d.next != q.next {
            q.next.clone_from(&d.next);
            debug_assert!(q.fits(), "a lane overflowed");
            self.changed = true;
        }
    }
}

impl<L: Layout> Logic for Register<L> {
    fn update(&mut self) {}
}

impl<L: Layout> Block for Register<L> {
    #[inline]
    fn connect_all(&mut self) {
        if let Some(edge) = Edge::current() {
            let mut capture =
                Capture { reset: edge.reset, enabled: edge.moves(), cleared: false, changed: false };
            L::zip::<Local, Out>(&self.pending, &mut self.q, &mut capture);
            self.changed = capture.changed;
            if self.changed {
                L::join::<Out, In>(&self.q, &mut self.d);
            }
        }
    }

    #[inline]
    fn update_all(&mut self) {
        self.changed = false;
        L::join::<In, Local>(&self.d, &mut self.pending);
        L::join::<Out, In>(&self.q, &mut self.d);
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        describe(|scope| scope.part = Part::Flops(Flops { cycles: 1, holds: true, synchronises: false }));
        self.d.accept("d", probe);
        self.q.accept("q", probe);
        probe.visit_end_scope(name, self);
    }
}
