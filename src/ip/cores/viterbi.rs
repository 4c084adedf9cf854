//! A Viterbi decoder as a core of its own.

use super::kind::Kind;
use super::options::Options;
use super::ports::Ports;
use super::rate::{self, BitRate};
use crate::error::{Error, Result};
use crate::hdl::prelude::*;
use crate::link::inner::{cycles_per_beat, InnerCode, InnerRate, SoftDecoder};
use crate::link::Link;

/// The code that `options` ask for. A link only lends it its usual polynomials and its width.
pub(super) fn resolve(options: &Options) -> Result<InnerCode> {
    options.check_each(Kind::Viterbi)?;
    let link = options.link.clone().unwrap_or_else(Link::ccsds);
    let code = options.inner_code(&link, options.inner.unwrap_or(InnerRate::Half), 1.0)?;
    match rate::request(options)? {
        Some((rate, mhz)) if bits_per_cycle(&code) * mhz * 1e6 < rate => Err(Error::new(format!(
            "{} is out of reach at {mhz} MHz: this decoder gives {}; raise --line-bits or --mhz",
            BitRate(rate),
            BitRate(bits_per_cycle(&code) * mhz * 1e6)
        ))),
        _ => Ok(code),
    }
}

pub(super) fn bits_per_cycle(code: &InnerCode) -> f64 {
    code.rate.value() * code.beat_values as f64 / cycles_per_beat(code) as f64
}

/// A Viterbi decoder: soft values in on an AXI4-Stream, and bits out on another.
///
/// Ports: [`Ports`]. Latency one cycle more than its decoder's, and the rate of that.
#[derive(LogicBlock, Documented)]
pub struct ViterbiCore {
    domain: Domain,
    io: Ports,
    decoder: StreamStage<Bus>,
}

impl_stage!(ViterbiCore, Ports);

impl ViterbiCore {
    pub fn new(io: Ports, code: &InnerCode) -> Self {
        Self {
            domain: Domain::default(),
            io,
            decoder: SoftDecoder::stage(code).inlined_if(true).then(Skid::stage),
        }
    }

    pub fn latency(&self) -> usize {
        self.decoder.latency()
    }
}

impl Logic for ViterbiCore {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.decoder.reset.next = self.io.rst.val();
        self.decoder.input.payload.next = self.io.s_axis.tdata.val();
        self.decoder.input.valid.next = self.io.s_axis.valid.val();
        self.io.s_axis.ready.next = self.decoder.input.ready.val() & !self.io.rst.val();
        self.io.m_axis.tdata.next = self.decoder.output.payload.val();
        self.io.m_axis.valid.next = self.decoder.output.valid.val() & !self.io.rst.val();
        self.decoder.output.ready.next = self.io.m_axis.ready.val();
    }
}
