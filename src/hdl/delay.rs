//! Pipeline registers.

use rust_hdl::prelude::{Block, In, Local, Logic, Out, Probe};

use super::kernel::edge::Edge;
use super::kernel::scope::{describe, Flops, Part};
use super::record::Layout;
use super::register::Capture;
use super::signal::{flag, Flag};

/// `q` is `d`, some cycles later: one shift register. With no cycles it is a wire.
///
/// It moves in the cycles in which `enable` is set, and `clear` zeroes it through the flip-flops' own reset, which
/// takes no LUT. Both may be left open.
pub struct Delay<L: Layout> {
    pub enable: Flag<In>,
    pub clear: Flag<In>,
    pub d: L::Wires<In>,
    pub q: L::Wires<Out>,
    cycles: usize,
    synchronises: bool,
    /// All that is on its way to `q`, from the `oldest` on and round again.
    ring: Vec<L::Wires<Local>>,
    oldest: usize,
    changed: bool,
}

pub trait Delayable: Layout {
    fn delay(&self, cycles: usize) -> Delay<Self> {
        let mut q = self.after(cycles).wire::<Out>();
        q.connect();
        Delay {
            enable: flag().tied(true),
            clear: flag().tied(false),
            d: self.wire::<In>(),
            q,
            cycles,
            synchronises: false,
            ring: (1..cycles).map(|_| self.wire::<Local>()).collect(),
            oldest: 0,
            changed: false,
        }
    }

    /// Two flip-flops that bring a signal from outside into the clock's domain.
    fn synchroniser(&self) -> Delay<Self> {
        Delay { synchronises: true, ..self.delay(2) }
    }

    /// The delay that makes this signal meet those that come in `cycle`.
    #[track_caller]
    fn delay_to(&self, cycle: usize) -> Delay<Self> {
        let comes = self.cycle();
        assert!(comes <= cycle, "paths meet out of step: one comes in cycle {comes}, after {cycle}");
        self.delay(cycle - comes)
    }
}

impl<L: Layout> Delayable for L {}

/// One cycle.
impl<L: Layout> Default for Delay<L> {
    fn default() -> Self {
        L::default().delay(1)
    }
}

impl<L: Layout> Delay<L> {
    fn rising_edge(&mut self, edge: Edge) {
        let (enabled, cleared) = (edge.moves() && self.enable.next, edge.moves() && self.clear.next);
        let mut capture = Capture { reset: edge.reset, enabled, cleared, changed: false };
        if let Some(oldest) = self.ring.get_mut(self.oldest) {
            L::zip::<Local, Out>(oldest, &mut self.q, &mut capture);
            self.changed = capture.changed;
            L::zip::<In, Local>(&self.d, oldest, &mut capture);
            self.oldest = (self.oldest + usize::from(enabled)) % self.ring.len();
            if edge.reset || cleared {
                capture.enabled = false;
                self.ring.iter_mut().for_each(|stage| L::zip::<In, Local>(&self.d, stage, &mut capture));
            }
        } else {
            L::zip::<In, Out>(&self.d, &mut self.q, &mut capture);
            self.changed = capture.changed;
        }
    }
}

impl<L: Layout> Logic for Delay<L> {
    fn update(&mut self) {}
}

impl<L: Layout> Block for Delay<L> {
    #[inline]
    fn connect_all(&mut self) {
        if let Some(edge) = (self.cycles > 0).then(Edge::current).flatten() {
            self.rising_edge(edge);
        }
    }

    #[inline]
    fn update_all(&mut self) {
        self.changed = self.cycles == 0 && self.d.has_changed();
        if self.changed {
            self.d.update_all();
            L::join::<In, Out>(&self.d, &mut self.q);
        }
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        let flops = Flops { cycles: self.cycles, holds: false, synchronises: self.synchronises };
        describe(|scope| scope.part = Part::Flops(flops));
        self.d.accept("d", probe);
        self.q.accept("q", probe);
        self.enable.accept("enable", probe);
        self.clear.accept("clear", probe);
        probe.visit_end_scope(name, self);
    }
}
