//! From a request for a receiver or a transmitter to the core inside it, and what goes around that.

use super::options::{Kind, Options, MAX_LANES};
use super::ports::Ports;
use super::rate::{self, BitRate};
use super::receiver::{Decoding, LinkReceiver};
use super::transmitter::{Encoding, LinkTransmitter};
use crate::code::Code;
use crate::codec::beats::MostChanges;
use crate::error::{Error, Result};
use crate::hdl::Slot;
use crate::link::stages::DecoderStage;
use crate::link::LineFormat;

/// What a core can have, and a link cannot, with the reason.
const UNSUITED: [(&str, &str); 10] = [
    ("--cut-through", "a frame's status must be known before it leaves"),
    ("--erasures", "its line carries only bits"),
    ("--error-values", "it gives only messages"),
    ("--programmable", "both its ends have one code"),
    ("--variable-parity", "both its ends have one code"),
    ("--variable-length", "its frames have one length"),
    ("--min-length", "its frames have one length"),
    ("--sideband", "its line carries only the frames"),
    ("--bypass", "no beat of its line is a frame's first"),
    ("--free-running", "m_axis_tready can be tied high to the same effect"),
];

/// Beats that come in while the queue starts to give out a frame, and its empty row.
const QUEUE_SLACK: usize = 3;
/// More cycles than a frame spends between the queue, the decoder and the stages behind it.
const HANDLING: usize = 16;

/// The line of a receiver or a transmitter, and the options of the core that keeps up with it.
pub(super) fn resolve(kind: Kind, code: &Code, options: &Options) -> Result<(LineFormat, Options)> {
    let Some(link) = options.link.as_ref().filter(|_| kind != kind.core()) else {
        return Err(Error::new(if options.link.is_some() {
            format!("a {kind} works on aligned words; for a link, ask for a receiver or a transmitter")
        } else {
            format!("a {kind} needs a link; add --link ccsds, --link dvb, or --marker")
        }));
    };
    let flags = options.flags();
    let is_given = |flag: &str| flags.iter().any(|given| given.starts_with(flag));
    if let Some((flag, reason)) = UNSUITED.iter().find(|(flag, _)| is_given(flag)) {
        return Err(Error::new(format!("{flag} does not apply to a link, since {reason}; leave it out")));
    }
    let core = Options { link: None, ..options.clone() };
    Options { lanes: 1, ..core.clone() }.check(kind.core(), code)?;
    let format = LineFormat::new(link, code, options.interleave.unwrap_or(1), options.puncture)?;
    let lanes = choose_lanes(&format, options)?;
    if let Some((rate, mhz)) = rate::request(options)? {
        let carried = information_per_cycle(&format) * mhz * 1e6;
        if carried < rate {
            return Err(Error::new(format!(
                "{} is out of reach at {mhz} MHz: a line of {} bits carries {}; raise --line-bits or --mhz",
                BitRate(rate),
                format.line_bits,
                BitRate(carried)
            )));
        }
    }
    // The line's width sets the lanes, so a rate can only make one lane slower.
    let (rate, mhz) = (options.rate.filter(|_| lanes == 1), options.mhz.filter(|_| lanes == 1));
    let (receives, inspects) = (kind == Kind::Receiver, format.protocol.inspects_words());
    let core = Options {
        lanes,
        rate,
        mhz,
        strip_parity: receives && !inspects,
        error_values: receives && inspects,
        byte_aligned: false,
        ..core
    };
    Ok((format, core))
}

/// Bits of message in each beat of the line.
pub(super) fn information_per_cycle(format: &LineFormat) -> f64 {
    (format.message_length() * format.code.m() * format.line_bits) as f64 / format.period() as f64
}

/// Those that were asked for, or else the fewest that keep up.
fn choose_lanes(format: &LineFormat, options: &Options) -> Result<usize> {
    let (line_bits, depth) = (format.line_bits, format.depth);
    let serves = |&lanes: &usize| {
        (lanes % depth == 0 || depth % lanes == 0) && format.protocol.keeps_up(format, lanes)
    };
    let Some(fewest) = (1..=MAX_LANES).find(serves) else {
        return Err(Error::new(format!(
            "no core suits --line-bits {line_bits} with these frames; use a narrower line"
        )));
    };
    if fewest > 1 && options.cycles_per_symbol.is_some() {
        return Err(Error::new(format!(
            "--cycles-per-symbol is for a core of one lane, and --line-bits {line_bits} needs {fewest}; use --line-bits {}",
            1 << format.code.m().ilog2()
        )));
    }
    match options.lanes {
        1 => Ok(fewest),
        lanes if (1..=MAX_LANES).contains(&lanes) && serves(&lanes) => Ok(lanes),
        lanes => Err(Error::new(format!(
            "--lanes {lanes} does not suit this link with --line-bits {line_bits}; leave it out, which gives {fewest}"
        ))),
    }
}

/// How a core behaves at full rate.
pub(super) struct CoreTiming {
    pub latency: usize,
    pub cycles_per_frame: usize,
    /// The fewest cycles between two input beats.
    pub pace: usize,
    /// Whether it takes the next frame in while it works on one, as the decoder with one multiplier does.
    pub is_small: bool,
    pub most: MostChanges,
}

/// `core` inside its link layer, and the latency of the whole.
pub(super) fn wrap(
    kind: Kind,
    ports: Ports,
    format: &LineFormat,
    core: Slot<Ports>,
    timing: &CoreTiming,
) -> (Slot<Ports>, usize) {
    if kind == Kind::Transmitter {
        let stages = format.protocol.transmitter(format, Encoding::stage(core, timing.latency));
        let transmitter = LinkTransmitter::new(ports, stages);
        let latency = transmitter.latency();
        return (Slot::new(transmitter), latency);
    }
    let beats = format.frame_length().div_ceil(core.s_axis.tdata.len());
    let decoder = DecoderStage {
        stage: Decoding::stage(core, (beats - 1) * timing.pace + timing.latency),
        // A pipeline has no time to spare, so a second frame's room lets the sink pause.
        queued_beats: (beats + QUEUE_SLACK).max(if timing.is_small { 0 } else { 2 * beats }),
        ram_registers: if timing.is_small { 0 } else { 2 },
        // One on its way into the decoder and one on its way out, beside those that the latency and a pause cover.
        frames: 2 + (timing.latency + beats / 2 + HANDLING).div_ceil(timing.cycles_per_frame),
    };
    let stages = format.protocol.receiver(format, decoder);
    let latency = stages.latency();
    (Slot::new(LinkReceiver::new(ports, stages, timing.most)), latency)
}
