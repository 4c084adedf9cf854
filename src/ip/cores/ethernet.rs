//! The two cores of 25G Ethernet's RS-FEC sublayer.

use super::architecture::Design;
use super::assembly::Timing;
use super::kind::Kind;
use super::options::Options;
use super::ports::Ports;
use super::receiver::Decoding;
use super::transmitter::Encoding;
use crate::code::Code;
use crate::codec::framing::counters::{Counters, Counts};
use crate::codec::framing::status::Status;
use crate::codec::prelude::*;
use crate::error::{Error, Result};
use crate::link::ethernet::{
    EthernetReceiver, EthernetTransmitter, Sublayer, SublayerPorts, CODE, LANES, NAME,
};

/// The most cycles for the decoder, with which both cores together take under 550 ns.
const DECODER_LATENCY: usize = 70;

/// Refuses a `code` or `options` that the standard leaves no room for.
pub fn check_sublayer(code: &Code, options: &Options) -> Result<()> {
    if *code != Code::preset(CODE)? || options.dual_basis {
        return Err(Error::new(format!(
            "--link {NAME} has the code {CODE}; leave out the flags of the code"
        )));
    }
    let Options { family, floorplan, counters, counter_bits, no_histogram, bypass, sublayer, mhz, .. } =
        *options;
    let lanes = if options.lanes == LANES { LANES } else { 1 };
    let interleave = options.interleave.filter(|&depth| depth == 1);
    let open = Options {
        family,
        floorplan,
        counters,
        counter_bits,
        no_histogram,
        bypass,
        sublayer,
        mhz,
        lanes,
        interleave,
        ..Options::default()
    };
    let mut settings = options.settings().into_iter().zip(open.settings());
    let fixed = settings.find(|(given, open)| given.value != open.value).map(|(given, _)| given.name());
    match fixed.or((*options != open).then(|| "--rate, --zeros or another link".to_owned())) {
        Some(flag) => Err(Error::new(format!(
            "{flag} does not apply to --link {NAME}, whose format and rate are the standard's; leave it out"
        ))),
        None => Ok(()),
    }
}

/// The options of the whole, and the core inside it.
pub(super) fn resolve(kind: Kind, code: &Code, options: &Options) -> Result<(Options, Design)> {
    if kind == kind.core() {
        return Err(Error::new(format!(
            "--link {NAME} has no {kind} of its own; ask for a receiver or a transmitter"
        )));
    }
    check_sublayer(code, options)?;
    let own = Options { lanes: LANES, interleave: None, ..options.clone() };
    own.check(kind.core(), code)?;
    // No beat of the line is a word's first, so the corrections are taken back behind the decoder.
    let max_latency = (kind == Kind::Receiver).then_some(DECODER_LATENCY);
    let core = Options {
        max_latency,
        sublayer: None,
        mhz: None,
        bypass: false,
        error_values: options.bypass,
        ..own.clone()
    };
    let core = Design::new(kind.core(), code, &core)?;
    Ok((Options { family: core.options.family, ..own }, core))
}

pub(super) fn build(io: Ports, sublayer: &Sublayer, core: &Design) -> (Slot<Ports>, Timing) {
    let (inside, latency) = core.build_for_link(false);
    let stages = match core.kind {
        Kind::Encoder => EthernetTransmitter::slot(sublayer, Encoding::stage(inside, latency)),
        _ => EthernetReceiver::slot(sublayer, Decoding::stage(inside, latency)),
    };
    let (counts, most, timing) =
        (io.counters.shape(), core.most_changes(), Timing { latency: stages.latency(), frame_slots: None });
    let counters =
        Sub::from(Counters::new(&counts, &Status::new(1, most), most)).only_if(counts.words.bits() > 0);
    (Slot::new(EthernetCore { domain: Domain::default(), io, stages, counters }), timing)
}

/// One direction of 25G Ethernet's RS-FEC sublayer, between a PCS and its transceiver.
///
/// Ports: [`Ports`]. Latency that of its stages, a beat every cycle.
#[derive(LogicBlock, Documented)]
struct EthernetCore {
    domain: Domain,
    io: Ports,
    stages: Slot<SublayerPorts>,
    counters: Sub<Counters>,
}

impl_stage!(EthernetCore, Ports);

impl Logic for EthernetCore {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.clock.next = self.io.clk.val();
        self.domain.reset.next = self.io.rst.val();
        self.stages.reset.next = self.io.rst.val();
        self.stages.taken.payload.next = self.io.s_axis.tdata.val();
        self.stages.taken.valid.next = self.io.s_axis.valid.val();
        self.stages.bypass.next = self.io.bypass.val().any();
        self.io.s_axis.ready.next = self.stages.taken.ready.val() & !self.io.rst.val();
        self.io.m_axis.tdata.next = self.stages.given.bits.val();
        self.io.m_axis.valid.next = self.stages.given.valid.val() & !self.io.rst.val();
        self.io.locked.next = self.stages.locked.val();

        self.counters.reading.snapshot.next = self.io.counters_snapshot.val().any();
        self.counters.reading.clear.next = self.io.counters_clear.val().any();
        self.counters.frame.next = self.stages.judged.val();
        Status::join(&self.stages.status, &mut self.counters.status);
        Counts::join(&self.counters.counts, &mut self.io.counters);
    }
}
