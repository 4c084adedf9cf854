//! Flip-flops.

use rust_hdl::prelude::*;

use super::lanes::Lanes;
use super::value::{Value, Word};
use super::wire::{clock_in, ClockIn, Net, Shape};

/// A register's Verilog, by which the exporter knows it.
pub const REGISTER_VERILOG: &str = "always @(posedge clock) q <= d;";

/// `q` takes the value of `d` at each rising edge of `clock`.
///
/// Latency one cycle, a value every cycle. An enable or a reset is a multiplexer in front of `d`.
pub struct Register<T> {
    pub clock: ClockIn,
    pub d: Net<In, T>,
    pub q: Net<Out, T>,
    edge: Edge,
    changed: bool,
}

pub type FlagReg = Register<bool>;
pub type Reg = Register<Word>;
pub type Regs = Register<Lanes>;

impl<T: Value> Shape<T> {
    pub fn register(&self) -> Register<T> {
        Register { clock: clock_in(), d: self.wire(), q: self.wire(), edge: Edge::default(), changed: false }
    }
}

impl<T: Value> Register<T> {
    /// What a rising edge does.
    #[inline]
    pub(super) fn capture(&mut self) {
        self.changed = self.d.next != self.q.next;
        if self.changed {
            self.q.next.clone_from(&self.d.next);
            #[cfg(debug_assertions)]
            self.q.update_all();
        }
    }
}

impl<T: Value> Logic for Register<T> {
    #[inline]
    fn update(&mut self) {
        self.changed = false;
        if self.edge.rose(&self.clock) {
            self.capture();
        }
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(REGISTER_VERILOG.into())
    }
}

/// Written out so that the simulator looks at `d` only on an edge.
impl<T: Value> Block for Register<T> {
    #[inline]
    fn connect_all(&mut self) {
        self.capture();
    }

    #[inline]
    fn update_all(&mut self) {
        self.update();
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.clock.accept("clock", probe);
        self.d.accept("d", probe);
        self.q.accept("q", probe);
        probe.visit_end_scope(name, self);
    }
}

/// Gives every register and memory of a settled `block` a rising edge, and leaves it to settle again.
///
/// It is quicker than an edge on the clock's wire, which costs an update of every block on its way. RustHDL
/// derives one other walk that may change a block, `connect_all`. These signals need no connecting, so that
/// walk carries the edge.
pub fn tick(block: &mut impl Block) {
    block.connect_all();
}

/// Finds the rising edges of a clock.
#[derive(Default)]
pub(super) struct Edge {
    high: bool,
}

impl Edge {
    #[inline]
    pub fn rose(&mut self, clock: &ClockIn) -> bool {
        !std::mem::replace(&mut self.high, clock.next.clk) && self.high
    }
}
