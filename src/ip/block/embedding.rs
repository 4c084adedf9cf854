//! What stands behind the pins of a public block: the hardware in the simulator, and its Verilog in an export.

use std::hash::{DefaultHasher, Hash, Hasher};

use rust_hdl::prelude::{Verilog, Wrapper};

use crate::code::Code;
use crate::error::{Error, Result};
use crate::hdl::{settle, tick, Slot};
use crate::ip::cores::{Kind, Options, Plan, Ports};
use crate::ip::export::core_verilog;

pub struct Embedding {
    pub plan: Plan,
    pub core: Slot<Ports>,
    clock_was_high: bool,
}

/// A port of the Verilog, and the block's signals for it.
pub struct Connection {
    pub port: &'static str,
    pub is_input: bool,
    /// What RustHDL adds to the port's name for each signal, and that signal's width.
    pub pins: Vec<(String, usize)>,
    /// The bits of each that the port has.
    pub widths: Vec<usize>,
}

impl Embedding {
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        let plan = Plan::new(kind, code, &Options { byte_aligned: false, ..options.clone() })?;
        if options.sublayer.is_some() {
            return Err(Error::new(
                "25G Ethernet's sublayer has other ports than this block; write it out with Export",
            ));
        }
        if plan.ports().m_axis.tuser.shape().bits() > 16 {
            return Err(Error::new(
                "a frame's count of changes does not fit the 16 bits of m_axis_tuser; lower --interleave",
            ));
        }
        Ok(Self { core: plan.build(), plan, clock_was_high: false })
    }

    /// Settles the core on its inputs, with an edge if the clock has risen.
    pub fn run(&mut self, clock_is_high: bool) {
        settle(&mut self.core);
        if !std::mem::replace(&mut self.clock_was_high, clock_is_high) && clock_is_high {
            tick(&mut self.core);
            settle(&mut self.core);
        }
    }

    /// An instance of the exported core. Equal cores in one design share a module.
    pub fn instance(&self, ports: Vec<Connection>) -> Verilog {
        let mut hasher = DefaultHasher::new();
        self.plan.flags().hash(&mut hasher);
        let name = format!("rsfec_{}_{:016x}", self.plan.kind(), hasher.finish());
        let (mut connections, mut padding) = (vec![".clk(clk)".to_owned()], String::new());
        for Connection { port, is_input, pins, widths } in ports {
            let mut parts = Vec::new();
            for ((pin, bits), used) in pins.into_iter().zip(widths) {
                if port == "s_axis_tready" && used == 0 {
                    padding += "assign s_axis_tready = !rst;\n";
                } else if !is_input && used < bits {
                    padding += &format!("assign {port}{pin}[{}:{used}] = {}'d0;\n", bits - 1, bits - used);
                }
                let range =
                    if used == bits { String::new() } else { format!("[{}:0]", used.saturating_sub(1)) };
                parts.extend((used > 0).then(|| format!("{port}{pin}{range}")));
            }
            parts.reverse();
            connections.extend((!parts.is_empty()).then(|| format!(".{port}({{{}}})", parts.join(", "))));
        }
        Verilog::Wrapper(Wrapper {
            code: format!("{padding}{name} core (\n    {}\n);\n", connections.join(",\n    ")),
            cores: format!("`ifndef {name}\n`define {name}\n{}`endif\n", core_verilog(&self.plan, &name)),
        })
    }
}

/// Makes a block out of a struct with a clock, pins and an [`Embedding`] called `_inside`. The inputs come before the
/// semicolon and the outputs after it, each with its inner port.
macro_rules! embed {
    ($block:ident: $($input:ident: $($into:ident).+),*; $($output:ident: $($from:ident).+),*) => {
        const _: () = {
            use $crate::ip::block::embedding::Connection;
            use $crate::ip::block::pins::{FromPins, Pin, Pins};
            use $crate::hdl::Value;

            impl $block {
                fn around(inside: Embedding) -> Self {
                    let core = &inside.core;
                    Self {
                        clk: Signal::default(),
                        $($input: Pins::with_lanes(core.$($into).+.shape().widths().filter(|&bits| bits > 0).count()),)*
                        $($output: Pins::with_lanes(core.$($from).+.shape().widths().filter(|&bits| bits > 0).count()),)*
                        _inside: inside,
                    }
                }

                /// Cycles to a frame's first output beat at full rate: the manifest's `latency`.
                pub fn latency(&self) -> usize {
                    self._inside.plan.latency()
                }
            }

            impl Logic for $block {
                fn update(&mut self) {
                    let core = &mut self._inside.core;
                    $(core.$($into).+.next = FromPins::read(self.$input.pins(), core.$($into).+.shape().widths());)*
                    self._inside.run(self.clk.val().clk);
                    $(for (lane, pin) in self.$output.pins_mut().iter_mut().enumerate() {
                        pin.next = Pin::from_number(self._inside.core.$($from).+.val().lane(lane));
                    })*
                }

                fn connect(&mut self) {
                    $(self.$output.pins_mut().iter_mut().for_each(Logic::connect);)*
                }

                fn hdl(&self) -> Verilog {
                    let core = &self._inside.core;
                    self._inside.instance(vec![
                        $(Connection {
                            port: stringify!($input),
                            is_input: true,
                            pins: self.$input.names(),
                            widths: core.$($into).+.shape().widths().collect(),
                        },)*
                        $(Connection {
                            port: stringify!($output),
                            is_input: false,
                            pins: self.$output.names(),
                            widths: core.$($from).+.shape().widths().collect(),
                        },)*
                    ])
                }
            }
        };
    };
}

pub(super) use embed;
