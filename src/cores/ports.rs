//! The ports that every core has. Those that its options leave out have no bits.

use rust_hdl::prelude::{Atom, AtomKind, Probe, VCDValue};

use super::{Kind, Plan};
use crate::hdl::prelude::*;
use crate::stages::parity::generator_shape;
use crate::stages::statistics::{Statistics, COUNTER_BITS};
use crate::stages::status::Status;

/// See `docs/interface.md`. An input with no bits need not be driven.
#[derive(LogicBlock)]
pub struct Ports {
    pub clk: ClockIn,
    pub rst: Flag<In>,
    pub s_axis_tdata: Bus<In>,
    pub s_axis_tkeep: Bus<In>,
    pub s_axis_tuser: Bus<In>,
    pub s_axis_tid: Bus<In>,
    pub s_axis_tlast: Flag<In>,
    pub s_axis_tvalid: Flag<In>,
    pub s_axis_tready: Flag<Out>,
    pub m_axis_tdata: Bus<Out>,
    pub m_axis_tkeep: Bus<Out>,
    pub m_axis_tuser: Wire<Out>,
    pub m_axis_tid: Bus<Out>,
    pub m_axis_error: Bus<Out>,
    pub m_axis_word_status: Bus<Out>,
    pub m_axis_tlast: Flag<Out>,
    pub m_axis_tvalid: Flag<Out>,
    pub m_axis_tready: Flag<In>,
    pub generator: Bus<In>,
    pub counters_snapshot: Wire<In>,
    pub counters_clear: Wire<In>,
    pub counters_words: Wire<Out>,
    pub counters_failed_words: Wire<Out>,
    pub counters_corrected_words: Wire<Out>,
    pub counters_corrected_symbols: Wire<Out>,
    pub counters_corrected_bits: Wire<Out>,
    pub counters_histogram: Bus<Out>,
}

impl_ports!(Ports);

/// A port, and what is on it.
pub struct PortValue {
    pub name: String,
    pub is_input: bool,
    /// Highest first.
    pub bits: Vec<vcd::Value>,
}

impl PortValue {
    /// Whether it is part of a beat, and not a clock, a handshake or a counter.
    pub fn is_payload(&self) -> bool {
        let is_handshake = self.name.ends_with("valid") || self.name.ends_with("ready");
        self.name == "generator" || self.name.contains("_axis_") && !is_handshake
    }
}

impl Ports {
    pub fn new(plan: &Plan) -> Self {
        let design = plan.design();
        let (judges, data) = (plan.kind() != Kind::Encoder, design.port_data());
        let only_if = |present: bool, shape: Shape<Lanes>| if present { shape } else { lanes(0, 0) };
        let counters = usize::from(design.counters);
        let (total, repairs) =
            (word(counters * COUNTER_BITS), word(counters * usize::from(design.corrects) * COUNTER_BITS));
        Self {
            clk: clock_in(),
            rst: flag().wire(),
            s_axis_tdata: data.wire(),
            s_axis_tkeep: design.input_keep().wire(),
            s_axis_tuser: only_if(design.erasures, lanes(design.lanes, 1)).wire(),
            s_axis_tid: design.id().wire(),
            s_axis_tlast: flag().wire(),
            s_axis_tvalid: flag().wire(),
            s_axis_tready: flag().wire(),
            m_axis_tdata: data.wire(),
            m_axis_tkeep: lanes(design.lanes, design.keep_bits()).wire(),
            m_axis_tuser: word(usize::from(judges) * Status::frame_shape(design).bits()).wire(),
            m_axis_tid: design.id().wire(),
            m_axis_error: only_if(design.error_values, data).wire(),
            m_axis_word_status: only_if(judges && design.word_status, Status::words_shape(design)).wire(),
            m_axis_tlast: flag().wire(),
            m_axis_tvalid: flag().wire(),
            m_axis_tready: flag().wire(),
            generator: generator_shape(design).wire(),
            counters_snapshot: word(counters).wire(),
            counters_clear: word(counters).wire(),
            counters_words: total.wire(),
            counters_failed_words: total.wire(),
            counters_corrected_words: repairs.wire(),
            counters_corrected_symbols: repairs.wire(),
            counters_corrected_bits: repairs.wire(),
            counters_histogram: lanes(Statistics::bins(design), COUNTER_BITS).wire(),
        }
    }

    /// The ports that this core has, in the order of its Verilog.
    pub fn values(&self) -> Vec<PortValue> {
        struct Lister(Vec<PortValue>);

        impl Probe for Lister {
            fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
                if let (VCDValue::Vector(bits), 1..) = (signal.vcd(), signal.bits()) {
                    let is_input = signal.kind() == AtomKind::InputParameter;
                    self.0.push(PortValue { name: name.to_owned(), is_input, bits });
                }
            }
        }

        let mut lister = Lister(Vec::new());
        self.accept("", &mut lister);
        lister.0
    }
}
