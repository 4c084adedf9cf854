//! The reset at power-up.

use rust_hdl::prelude::{Verilog, Wrapper};

use crate::hdl::kernel::edge::Edge;
use crate::hdl::prelude::*;

/// An iCE40's block RAM reads as zero for the first microseconds.
const RESET_CYCLES: usize = 1024;

/// Holds `reset` from power-up until the clock has been `locked` for [`RESET_CYCLES`] cycles.
#[derive(LogicBlock, Default, Documented)]
pub struct Startup {
    pub locked: Flag<In>,
    pub reset: Flag<Out>,
    power: Sub<PowerOn>,
    synchroniser: Delay<Flag>,
    wait: Counter,
    running: FlagReg,
}

impl Startup {
    pub fn new() -> Self {
        Self {
            power: PowerOn { on: flag().wire() }.into(),
            synchroniser: flag().synchroniser(),
            wait: Counter::one_shot(RESET_CYCLES),
            ..Self::default()
        }
    }
}

impl Logic for Startup {
    #[hdl_gen]
    fn update(&mut self) {
        self.synchroniser.clear.next = !self.power.on.val();
        self.synchroniser.d.next = self.locked.val();
        self.wait.clear.next = !self.power.on.val() | !self.synchroniser.q.val();
        self.wait.step.next = !self.wait.last.val();
        self.running.d.next = self.wait.last.val() & !self.wait.clear.val();
        self.reset.next = !self.running.q.val();
    }
}

/// The design's only flip-flop with a power-up value: `on` is low until the first rising edge.
#[derive(LogicBlock, Default, Documented)]
struct PowerOn {
    pub on: Flag<Out>,
}

impl Logic for PowerOn {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.on.connect();
        self.on.next |= Edge::current().is_some();
        self.on.update_all();
    }

    fn hdl(&self) -> Verilog {
        let code =
            "reg was_clocked = 1'b0;\nalways @(posedge clk) was_clocked <= 1'b1;\nassign on = was_clocked;\n";
        Verilog::Wrapper(Wrapper { code: code.into(), cores: String::new() })
    }
}
