//! The two ends of a link as blocks.

use rust_hdl::prelude::*;

use super::embedding::{embed, Embedding};
use crate::code::Code;
use crate::error::Result;
use crate::ip::cores::{Kind, Options};

/// A receiver with RustHDL's own signals as its ports: line bits in, and corrected messages out.
///
/// The ports are those of the exported Verilog, which `docs/links.md` describes, and are laid out like a
/// [`Core`](crate::Core)'s. `s_axis_tdata` has a signal for each byte of a beat, or one with a narrower beat in its low bits.
/// With an inner code it has one for each soft value.
///
/// ```
/// use rsfec::{Link, Model, Preset, Receiver};
/// use rust_hdl::prelude::*;
///
/// let ccsds = Preset::find("ccsds")?;
/// let frame = Model::new(&ccsds.code(), &ccsds.options())?.encode(&[7; 223])?;
/// let mut options = ccsds.options();
/// options.link = Some(Link::custom("1acffc1d", "none")?);
/// let mut receiver = Receiver::new(&ccsds.code(), &options)?;
/// receiver.connect_all();
///
/// // A cycle of reset, a frame between two markers, and the time that it takes to come out.
/// let marker = [0x1a, 0xcf, 0xfc, 0x1d];
/// let line = [&[0], &marker[..], &frame, &marker].concat();
/// let mut message = Vec::new();
/// receiver.m_axis_tready.next = true;
/// for cycle in 0..line.len() + receiver.latency() + 223 {
///     receiver.rst.next = cycle == 0;
///     receiver.s_axis_tvalid.next = cycle < line.len();
///     receiver.s_axis_tdata[0].next = bits(line.get(cycle).map_or(0, |&byte| byte.into()));
///     for level in [false, true] {
///         receiver.clk.next = level.into();
///         assert!(simulate(&mut receiver, 100));
///     }
///     if receiver.m_axis_tvalid.val() {
///         message.push(receiver.m_axis_tdata[0].val().to_u16());
///     }
/// }
/// assert_eq!(message, [7; 223]);
/// assert!(receiver.locked.val());
/// # Ok::<(), rsfec::Error>(())
/// ```
#[derive(LogicBlock)]
#[allow(missing_docs)]
pub struct Receiver {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis_tdata: Vec<Signal<In, Bits<8>>>,
    pub s_axis_tvalid: Signal<In, Bit>,
    pub m_axis_tdata: Vec<Signal<Out, Bits<16>>>,
    pub m_axis_tkeep: Vec<Signal<Out, Bit>>,
    pub m_axis_tuser: Signal<Out, Bits<16>>,
    pub m_axis_word_status: Vec<Signal<Out, Bits<16>>>,
    pub m_axis_tlast: Signal<Out, Bit>,
    pub m_axis_tvalid: Signal<Out, Bit>,
    pub m_axis_tready: Signal<In, Bit>,
    pub locked: Signal<Out, Bit>,
    pub inverted: Signal<Out, Bit>,
    pub overflow: Signal<Out, Bit>,
    pub inner_locked: Vec<Signal<Out, Bit>>,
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

embed!(Receiver:
    rst: rst, s_axis_tdata: s_axis.tdata, s_axis_tvalid: s_axis.valid, m_axis_tready: m_axis.ready,
    counters_snapshot: counters_snapshot, counters_clear: counters_clear;
    m_axis_tdata: m_axis.tdata, m_axis_tkeep: m_axis.tkeep, m_axis_tuser: m_axis.tuser,
    m_axis_word_status: m_axis.word_status, m_axis_tlast: m_axis.tlast, m_axis_tvalid: m_axis.valid,
    locked: locked, inverted: inverted, overflow: overflow, inner_locked: inner_locked, counters_words: counters.words,
    counters_failed_words: counters.failed_words, counters_corrected_words: counters.corrected_words,
    counters_corrected_symbols: counters.corrected_symbols, counters_corrected_bits: counters.corrected_bits,
    counters_histogram: counters.histogram
);

impl Receiver {
    /// Builds the receiver of the link in `options`, or says what is wrong with the request.
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        Embedding::new(Kind::Receiver, code, options).map(Self::around)
    }
}

/// A transmitter with RustHDL's own signals as its ports: messages in, and line bits out.
///
/// The ports are those of the exported Verilog, which `docs/links.md` describes, and are laid out like a
/// [`Core`](crate::Core)'s. `m_axis_tdata` has a signal for each byte of a beat, or one with a narrower beat in its low bits.
///
/// ```
/// use rsfec::{Link, Preset, Transmitter};
/// use rust_hdl::prelude::*;
///
/// let ccsds = Preset::find("ccsds")?;
/// let mut options = ccsds.options();
/// options.link = Some(Link::ccsds());
/// let mut transmitter = Transmitter::new(&ccsds.code(), &options)?;
/// transmitter.connect_all();
///
/// // A message of zeros shows the marker, and then the randomiser.
/// let mut line = Vec::new();
/// (transmitter.s_axis_tvalid.next, transmitter.m_axis_tready.next) = (true, true);
/// for cycle in 0..transmitter.latency() + 6 {
///     transmitter.rst.next = cycle == 0;
///     for level in [false, true] {
///         transmitter.clk.next = level.into();
///         assert!(simulate(&mut transmitter, 100));
///     }
///     if transmitter.m_axis_tvalid.val() {
///         line.push(transmitter.m_axis_tdata[0].val().to_u8());
///     }
/// }
/// assert_eq!(line, [0x1a, 0xcf, 0xfc, 0x1d, 0xff, 0x48]);
/// # Ok::<(), rsfec::Error>(())
/// ```
#[derive(LogicBlock)]
#[allow(missing_docs)]
pub struct Transmitter {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis_tdata: Vec<Signal<In, Bits<16>>>,
    pub s_axis_tkeep: Vec<Signal<In, Bit>>,
    pub s_axis_tlast: Signal<In, Bit>,
    pub s_axis_tvalid: Signal<In, Bit>,
    pub s_axis_tready: Signal<Out, Bit>,
    pub m_axis_tdata: Vec<Signal<Out, Bits<8>>>,
    pub m_axis_tvalid: Signal<Out, Bit>,
    pub m_axis_tready: Signal<In, Bit>,
    _inside: Embedding,
}

embed!(Transmitter:
    rst: rst, s_axis_tdata: s_axis.tdata, s_axis_tkeep: s_axis.tkeep, s_axis_tlast: s_axis.tlast,
    s_axis_tvalid: s_axis.valid, m_axis_tready: m_axis.ready;
    s_axis_tready: s_axis.ready, m_axis_tdata: m_axis.tdata, m_axis_tvalid: m_axis.valid
);

impl Transmitter {
    /// Builds the transmitter of the link in `options`, or says what is wrong with the request.
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        Embedding::new(Kind::Transmitter, code, options).map(Self::around)
    }
}
