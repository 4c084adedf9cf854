//! Cores as blocks of a user's own RustHDL design.

mod embedding;
mod link;
mod pins;

use rust_hdl::prelude::*;

use self::embedding::{embed, Embedding};
pub use self::link::{Receiver, Transmitter};
use crate::code::Code;
use crate::error::{Error, Result};
use crate::ip::cores::{Kind, Options};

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
    _inside: Embedding,
}

embed!(Core:
    rst: rst, s_axis_tdata: s_axis.tdata, s_axis_tkeep: s_axis.tkeep, s_axis_tuser: s_axis.tuser,
    s_axis_tid: s_axis.tid, s_axis_tlast: s_axis.tlast, s_axis_tvalid: s_axis.valid,
    m_axis_tready: m_axis.ready, generator: generator, parity: parity, bypass: bypass,
    counters_snapshot: counters_snapshot, counters_clear: counters_clear;
    s_axis_tready: s_axis.ready, m_axis_tdata: m_axis.tdata, m_axis_tkeep: m_axis.tkeep,
    m_axis_tuser: m_axis.tuser, m_axis_tid: m_axis.tid, m_axis_error: m_axis.error,
    m_axis_word_status: m_axis.word_status, m_axis_tlast: m_axis.tlast, m_axis_tvalid: m_axis.valid,
    counters_words: counters.words, counters_failed_words: counters.failed_words,
    counters_corrected_words: counters.corrected_words,
    counters_corrected_symbols: counters.corrected_symbols,
    counters_corrected_bits: counters.corrected_bits, counters_histogram: counters.histogram
);

impl Core {
    /// Builds a core, or says what is wrong with the request.
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        if kind != kind.core() {
            return Err(Error::new(format!("a {kind} has other ports than a Core; use {kind:?}::new")));
        }
        Embedding::new(kind, code, options).map(Self::around)
    }
}
