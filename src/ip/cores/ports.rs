//! The ports that every core has. Those that its options leave out have no bits.

use rust_hdl::prelude::{Atom, AtomKind, Probe, VCDValue};

use super::kind::Kind;
use super::options::Options;
use crate::codec::framing::counters::{Counts, COUNTER_BITS};
use crate::codec::framing::status::Status;
use crate::codec::prelude::*;
use crate::link::ethernet::{Sublayer, BLOCK_BITS};
use crate::link::Line;

record! {
    /// A beat of a core's output.
    pub struct AxiOutput {
        tdata: Bus,
        tkeep: Bus,
        tuser: Wire,
        tid: Bus,
        error: Bus,
        word_status: Bus,
        /// In each word. Only the decoder inside a receiver has this.
        changed_bits: Bus,
        tlast: Flag,
    }

    /// A beat on its way into the output register, without its lanes.
    pub struct Leaving {
        valid: Flag,
        last: Flag,
        status: Wire,
        changed_bits: Wire,
    }
}

/// See `docs/interface.md`. An input with no bits need not be driven.
#[derive(LogicBlock, Default)]
pub struct Ports {
    pub clk: ClockIn,
    pub rst: Flag<In>,
    pub s_axis: Stream<AxiInput, In>,
    pub m_axis: Stream<AxiOutput, Out>,
    pub locked: Flag<Out>,
    pub inverted: Flag<Out>,
    pub overflow: Flag<Out>,
    pub inner_locked: Flag<Out>,
    pub generator: Bus<In>,
    pub parity: Wire<In>,
    pub bypass: Wire<In>,
    pub counters_snapshot: Wire<In>,
    pub counters_clear: Wire<In>,
    pub counters: Counts<Out>,
    /// Only a core inside another one has this.
    pub leaving: Leaving<Out>,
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
        ["generator", "parity", "bypass"].contains(&self.name.as_str())
            || self.name.contains("_axis_") && !is_handshake
    }
}

impl Ports {
    pub(super) fn new(kind: Kind, options: &Options, frame: &FrameFormat, most: MostChanges) -> Self {
        let (code, judges, status) =
            (&frame.word.code, kind != Kind::Encoder, Status::new(frame.depth(), most));
        let (bits, keep_bits) = match code.m().div_ceil(8) {
            bytes if options.byte_aligned => (8 * bytes, bytes),
            _ => (code.m(), 1),
        };
        let (data, keep) = (lanes(frame.lanes(), bits), lanes(frame.lanes(), keep_bits));
        let s_axis = AxiInput {
            tdata: data.clone(),
            tkeep: keep.only_if(options.variable_length),
            tuser: frame.flags().only_if(options.erasures),
            tid: frame.id(),
            tlast: flag(),
        };
        let m_axis = AxiOutput {
            error: data.only_if(options.error_values),
            tdata: data,
            tkeep: keep,
            tuser: status.frame.only_if(judges),
            tid: frame.id(),
            word_status: status.words.only_if(judges && options.has_word_status()),
            changed_bits: lanes(0, 0),
            tlast: flag(),
        };
        let counter_bits = if options.counters { options.counter_bits.unwrap_or(COUNTER_BITS) } else { 0 };
        let absent = flag().only_if(false);
        let bins = if options.no_histogram { 0 } else { most.symbols + 1 };
        Self {
            clk: clock_in(),
            rst: flag().wire(),
            s_axis: s_axis.stream().always_ready_if(options.free_running && judges),
            m_axis: m_axis.stream().always_ready_if(options.free_running),
            locked: flag().only_if(false).wire(),
            inverted: flag().only_if(false).wire(),
            overflow: flag().only_if(false).wire(),
            inner_locked: flag().only_if(false).wire(),
            generator: frame.word.symbols(code.parity()).only_if(options.programmable).wire(),
            parity: frame.word.parity().wire(),
            bypass: number(1).only_if(options.bypass).wire(),
            counters_snapshot: number(1).only_if(options.counters).wire(),
            counters_clear: number(1).only_if(options.counters).wire(),
            counters: Counts::new(counter_bits, kind == Kind::Decoder, bins).wire(),
            leaving: Leaving {
                valid: absent.clone(),
                last: absent,
                status: number(0),
                changed_bits: number(0),
            }
            .wire(),
        }
    }

    /// For a core inside another one, which makes the status for it.
    pub(super) fn inside(self, most: MostChanges) -> Self {
        let (beat, is_free_running) = (self.m_axis.shape(), !self.m_axis.can_stall());
        let status = beat.tuser.clone();
        Self {
            m_axis: AxiOutput { tuser: number(0), ..beat }.stream().always_ready_if(is_free_running),
            leaving: Leaving { valid: flag(), last: flag(), status, changed_bits: most.bit_count() }.wire(),
            ..self
        }
    }

    /// For the decoder inside a receiver, which counts the words.
    pub(super) fn with_whole_status(self, Status { words, bits, .. }: Status) -> Self {
        Self {
            m_axis: AxiOutput { word_status: words, changed_bits: bits, ..self.m_axis.shape() }.stream(),
            ..self
        }
    }

    /// Those of a receiver around this decoder.
    pub(super) fn of_receiver(self, line: &Line) -> Self {
        let (tdata, tkeep, tlast) = (line.received_beat(), lanes(0, 0), flag().only_if(false));
        let s_axis = AxiInput { tdata, tkeep, tlast, ..self.s_axis.shape() };
        Self {
            s_axis: s_axis.stream().always_ready_if(true),
            locked: flag().wire(),
            inverted: flag().wire(),
            overflow: flag().wire(),
            inner_locked: flag().only_if(line.inner.is_some()).wire(),
            ..self
        }
    }

    /// Those of a transmitter around this encoder.
    pub(super) fn of_transmitter(self, tdata: Bus) -> Self {
        let tlast = flag().only_if(false);
        Self {
            m_axis: AxiOutput { tdata, tkeep: lanes(0, 0), tlast, ..self.m_axis.shape() }.stream(),
            ..self
        }
    }

    /// The same with nothing but these beats on its two streams.
    pub(super) fn of_streams(self, input: Bus, output: Bus) -> Self {
        let s_axis = AxiInput { tdata: input, tlast: flag().only_if(false), ..self.s_axis.shape() };
        Self { s_axis: s_axis.stream(), ..self.of_transmitter(output) }
    }

    /// Those of one end of a `sublayer`. Only a transmitter on a line that is narrower than a block ever pauses.
    pub(super) fn of_sublayer(self, kind: Kind, sublayer: &Sublayer) -> Self {
        let (block, line, receives) =
            (lanes(BLOCK_BITS, 1), lanes(sublayer.line_bits, 1), kind == Kind::Receiver);
        let ports = if receives { self.of_streams(line, block) } else { self.of_streams(block, line) };
        Self {
            s_axis: ports
                .s_axis
                .shape()
                .stream()
                .always_ready_if(receives || sublayer.line_bits == BLOCK_BITS),
            m_axis: AxiOutput { tuser: number(0), ..ports.m_axis.shape() }.stream().always_ready_if(true),
            locked: flag().only_if(receives).wire(),
            ..ports
        }
    }

    /// Bits of `tkeep` for each symbol.
    pub fn keep_bits(&self) -> usize {
        self.m_axis.tkeep.shape().bits() / self.m_axis.tkeep.len()
    }

    /// The ports that this core has, in the order of its Verilog.
    pub fn values(&self) -> Vec<PortValue> {
        struct Lister(Vec<PortValue>);

        impl Probe for Lister {
            fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
                if let (VCDValue::Vector(bits), 1..) = (signal.vcd(), signal.bits()) {
                    let is_input = signal.kind() == AtomKind::InputParameter;
                    self.0.push(PortValue { name: verilog::identifier(name), is_input, bits });
                }
            }
        }

        let mut lister = Lister(Vec::new());
        self.accept("", &mut lister);
        lister.0
    }
}
