//! A core as a block of a user's own RustHDL design.

mod pins;

use std::hash::{DefaultHasher, Hash, Hasher};

use rust_hdl::prelude::*;

use self::pins::{FromPins, Pin, Pins};
use crate::code::Code;
use crate::cores::{Kind, Options, Plan, Ports};
use crate::error::{Error, Result};
use crate::export::core_verilog;
use crate::hdl::{settle, tick, Slot, Value};

/// An encoder, decoder or checker with RustHDL's own signals as its ports.
///
/// The ports are those of the exported Verilog, which `docs/interface.md` describes, with one signal for each
/// lane. Symbols are in the low bits of theirs, so `byte_aligned` changes nothing here. A port that the options
/// leave out is an empty `Vec`, but for a free-running core's `m_axis_tready`, which it ignores, and `s_axis_tready`,
/// which is high out of reset. `generate_verilog` on a design that holds a core includes the core's Verilog.
#[derive(LogicBlock)]
#[allow(missing_docs)]
pub struct Core {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis_tdata: Vec<Signal<In, Bits<16>>>,
    pub s_axis_tkeep: Vec<Signal<In, Bit>>,
    pub s_axis_tuser: Vec<Signal<In, Bit>>,
    /// The sideband in pieces of 32 bits, lowest first.
    pub s_axis_tid: Vec<Signal<In, Bits<32>>>,
    pub s_axis_tlast: Signal<In, Bit>,
    pub s_axis_tvalid: Signal<In, Bit>,
    pub s_axis_tready: Signal<Out, Bit>,
    pub m_axis_tdata: Vec<Signal<Out, Bits<16>>>,
    pub m_axis_tkeep: Vec<Signal<Out, Bit>>,
    /// Zero in an encoder.
    pub m_axis_tuser: Signal<Out, Bits<16>>,
    pub m_axis_tid: Vec<Signal<Out, Bits<32>>>,
    pub m_axis_error: Vec<Signal<Out, Bits<16>>>,
    pub m_axis_word_status: Vec<Signal<Out, Bits<16>>>,
    pub m_axis_tlast: Signal<Out, Bit>,
    pub m_axis_tvalid: Signal<Out, Bit>,
    pub m_axis_tready: Signal<In, Bit>,
    pub generator: Vec<Signal<In, Bits<16>>>,
    pub parity: Vec<Signal<In, Bits<16>>>,
    pub bypass: Vec<Signal<In, Bit>>,
    pub counters_snapshot: Vec<Signal<In, Bit>>,
    pub counters_clear: Vec<Signal<In, Bit>>,
    pub counters_words: Vec<Signal<Out, Bits<32>>>,
    pub counters_failed_words: Vec<Signal<Out, Bits<32>>>,
    pub counters_corrected_words: Vec<Signal<Out, Bits<32>>>,
    pub counters_corrected_symbols: Vec<Signal<Out, Bits<32>>>,
    pub counters_corrected_bits: Vec<Signal<Out, Bits<32>>>,
    pub counters_histogram: Vec<Signal<Out, Bits<32>>>,
    _plan: Plan,
    _inner: Slot<Ports>,
    _clock_was_high: bool,
}

/// Calls `$each!` with the inputs and the outputs of a [`Core`] apart from its clock, each with its inner port.
macro_rules! with_ports {
    ($each:ident) => {
        $each!(
            rst: rst, s_axis_tdata: s_axis.tdata, s_axis_tkeep: s_axis.tkeep, s_axis_tuser: s_axis.tuser,
            s_axis_tid: s_axis.tid, s_axis_tlast: s_axis.tlast, s_axis_tvalid: s_axis.tvalid,
            m_axis_tready: m_axis_tready, generator: generator, parity: parity, bypass: bypass,
            counters_snapshot: counters_snapshot, counters_clear: counters_clear;
            s_axis_tready: s_axis_tready, m_axis_tdata: m_axis.tdata, m_axis_tkeep: m_axis.tkeep,
            m_axis_tuser: m_axis.tuser, m_axis_tid: m_axis.tid, m_axis_error: m_axis.error,
            m_axis_word_status: m_axis.word_status, m_axis_tlast: m_axis.tlast, m_axis_tvalid: m_axis_tvalid,
            counters_words: counters.words, counters_failed_words: counters.failed_words,
            counters_corrected_words: counters.corrected_words,
            counters_corrected_symbols: counters.corrected_symbols,
            counters_corrected_bits: counters.corrected_bits, counters_histogram: counters.histogram
        )
    };
}

impl Core {
    /// Builds a core, or says what is wrong with the request.
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        let plan = Plan::new(kind, code, &Options { byte_aligned: false, ..options.clone() })?;
        if plan.ports().m_axis.tuser.shape().bits() > 16 {
            return Err(Error::new(
                "a frame's count of changes does not fit the 16 bits of m_axis_tuser; lower --interleave",
            ));
        }
        let inner = plan.build();
        macro_rules! build {
            ($($input:ident: $($into:ident).+),*; $($output:ident: $($from:ident).+),*) => {
                Self {
                    clk: Signal::default(),
                    $($input: Pins::with_lanes(inner.$($into).+.shape().widths().filter(|&bits| bits > 0).count()),)*
                    $($output: Pins::with_lanes(inner.$($from).+.shape().widths().filter(|&bits| bits > 0).count()),)*
                    _plan: plan,
                    _inner: inner,
                    _clock_was_high: false,
                }
            };
        }
        Ok(with_ports!(build))
    }

    /// Cycles to a frame's first output beat at full rate: the manifest's `latency`.
    pub fn latency(&self) -> usize {
        self._plan.latency()
    }
}

impl Logic for Core {
    fn update(&mut self) {
        macro_rules! exchange {
            ($($input:ident: $($into:ident).+),*; $($output:ident: $($from:ident).+),*) => {{
                $(self._inner.$($into).+.next = FromPins::read(self.$input.pins(), self._inner.$($into).+.shape().widths());)*
                settle(&mut self._inner);
                if !std::mem::replace(&mut self._clock_was_high, self.clk.val().clk) && self._clock_was_high {
                    tick(&mut self._inner);
                    settle(&mut self._inner);
                }
                $(for (lane, pin) in self.$output.pins_mut().iter_mut().enumerate() {
                    pin.next = Pin::from_number(self._inner.$($from).+.val().lane(lane));
                })*
            }};
        }
        with_ports!(exchange);
    }

    fn connect(&mut self) {
        macro_rules! connect {
            ($($input:ident: $($into:ident).+),*; $($output:ident: $($from:ident).+),*) => {{
                $(self.$output.pins_mut().iter_mut().for_each(Logic::connect);)*
            }};
        }
        with_ports!(connect);
    }

    /// An instance of the exported core. Equal cores in one design share a module.
    fn hdl(&self) -> Verilog {
        let mut hasher = DefaultHasher::new();
        self._plan.flags().hash(&mut hasher);
        let name = format!("rsfec_{}_{:016x}", self._plan.kind(), hasher.finish());
        let (mut connections, mut padding) = (vec![".clk(clk)".to_owned()], String::new());
        let mut connect = |port: &str, is_input: bool, pins: Vec<(String, usize)>, widths: Vec<usize>| {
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
        };
        macro_rules! instantiate {
            ($($input:ident: $($into:ident).+),*; $($output:ident: $($from:ident).+),*) => {{
                $(connect(stringify!($input), true, self.$input.names(), self._inner.$($into).+.shape().widths().collect());)*
                $(connect(stringify!($output), false, self.$output.names(), self._inner.$($from).+.shape().widths().collect());)*
            }};
        }
        with_ports!(instantiate);
        Verilog::Wrapper(Wrapper {
            code: format!("{padding}{name} core (\n    {}\n);\n", connections.join(",\n    ")),
            cores: format!("`ifndef {name}\n`define {name}\n{}`endif\n", core_verilog(&self._plan, &name)),
        })
    }
}
