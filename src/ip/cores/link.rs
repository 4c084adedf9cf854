//! From a request for a receiver or a transmitter to the core inside it, and what goes around that.

use super::architecture::{Architecture, Design};
use super::assembly::Timing;
use super::declare::Setting;
use super::kind::Kind;
use super::options::{Options, MAX_LANES};
use super::ports::Ports;
use super::rate::{self, BitRate};
use super::receiver::{Decoding, LinkReceiver};
use super::transmitter::{Encoding, LinkTransmitter};
use crate::code::Code;
use crate::codec::framing::status::Status;
use crate::error::{Error, Result};
use crate::hdl::Slot;
use crate::link::stages::judge::FrameJudge;
use crate::link::stages::DecoderStage;
use crate::link::{Line, LineFormat};

/// Beats that come in while the queue starts to give out a frame, and its empty row.
const QUEUE_SLACK: usize = 3;
/// More cycles than a frame spends between the queue, the decoder and the stages behind it.
const HANDLING: usize = 16;

/// The line of a receiver or a transmitter, and the core that keeps up with it.
pub(super) fn resolve(kind: Kind, code: &Code, options: &Options) -> Result<(Line, Design)> {
    let Some(link) = options.link.as_ref().filter(|_| kind != kind.core()) else {
        return Err(Error::new(if options.link.is_some() {
            format!("a {kind} works on aligned words; for a link, ask for a receiver or a transmitter")
        } else {
            format!("a {kind} needs a link; add --link ccsds, another --link, or --marker")
        }));
    };
    let unsuited = |setting: Setting| Some((setting.name(), setting.rules.unsuited_to_links?));
    let varies = link.protocol.has_any_length();
    let asked = Options { variable_length: options.variable_length && !varies, ..options.clone() };
    if let Some((flag, reason)) = asked.given().find_map(unsuited) {
        return Err(Error::new(format!("{flag} does not apply to a link, since {reason}; leave it out")));
    }
    let core = Options { link: None, nrzm: false, ..options.clone() }.with_inner(None);
    Options { lanes: 1, ..core.clone() }.check(kind.core(), code)?;
    let line = options.line(link, code)?;
    let format = &line.format;
    let lanes = choose_lanes(format, options)?;
    if let Some((rate, mhz)) = rate::request(options)? {
        let carried = information_per_cycle(kind, &line) * mhz * 1e6;
        if carried < rate {
            return Err(Error::new(format!(
                "{} is out of reach at {mhz} MHz: a line of {} bits carries {}; raise --line-bits or --mhz",
                BitRate(rate),
                line.beat_values(),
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
    let core = if varies { for_any_length(kind, &line, core)? } else { core };
    Ok((line, Design::new(kind.core(), code, &core)?))
}

/// How many of the shortest frames come in the time of a full word. A slow decoder takes as long over each.
pub(super) fn crowding(format: &LineFormat) -> usize {
    format.frame_bits().div_ceil(format.shortest_period())
}

/// The options of a `core` that keeps up with the shortest frames of a line.
fn for_any_length(kind: Kind, line: &Line, core: Options) -> Result<Options> {
    let format = &line.format;
    let symbol_bits = format.efficiency() * format.code.m() as f64;
    let of_rate = rate::request(&core)?.map(|(rate, mhz)| (mhz * 1e6 * symbol_bits / rate) as usize);
    let cycles = core.cycles_per_symbol.or(of_rate).map(|cycles| cycles / crowding(format));
    let cycles_per_symbol = cycles.filter(|&cycles| cycles > 1 && kind == Kind::Receiver);
    let shortest_cycles = (format.shortest_period() / format.line_bits).min(format.frame_length());
    let min_length = (cycles_per_symbol.is_none() && kind == Kind::Receiver).then_some(shortest_cycles);
    Ok(Options { variable_length: true, min_length, cycles_per_symbol, rate: None, mhz: None, ..core })
}

/// Bits of message in each cycle that the line has room for.
pub(super) fn information_per_cycle(kind: Kind, line: &Line) -> f64 {
    let (format, cycles) = (&line.format, if kind == Kind::Receiver { line.cycles_per_beat() } else { 1 });
    format.efficiency() * line.bits_per_beat() / cycles as f64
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

impl Design {
    /// The core and its latency. A receiver counts the words as they leave it, so its decoder only gives their status.
    pub(super) fn build_for_link(&self, is_sink_far: bool) -> (Slot<Ports>, usize) {
        let (most, options) = (self.most_changes(), Options { counters: false, ..self.options.clone() });
        let mut ports = Ports::new(self.kind, &options, &self.frame, most);
        if self.options.counters {
            ports = ports.with_whole_status(Status::new(self.frame.depth(), most));
        }
        let (core, timing) = self.build_for_sink(ports, is_sink_far);
        (core, timing.latency)
    }
}

/// The `core` inside its link layer.
pub(super) fn build(ports: Ports, line: &Line, core: &Design) -> (Slot<Ports>, Timing) {
    let (most, beats) = (core.most_changes(), core.frame.beats());
    let is_judge_far = core.kind == Kind::Decoder && FrameJudge::lag(&line.format, core.options.lanes) > 0;
    let (inside, latency) = core.build_for_link(is_judge_far);
    let timing = |latency: usize| Timing { latency, frame_slots: None };
    if core.kind == Kind::Encoder {
        let transmitter = LinkTransmitter::new(ports, line.transmitter(Encoding::stage(inside, latency)));
        let timing = timing(transmitter.latency());
        return (Slot::new(transmitter), timing);
    }
    let is_small = matches!(core.architecture, Architecture::OneMultiplier(_));
    // Short frames pile up behind a long one, while that enters the decoder and while it leaves.
    let (piling, cycles_per_frame) = if core.options.min_length.is_some() {
        (2 * beats, line.format.shortest_period() / line.format.line_bits)
    } else {
        (0, core.cycles_per_frame())
    };
    let group = line.format.group();
    let decoder = DecoderStage {
        stage: Decoding::stage(inside, (beats - 1) * core.pace() + latency),
        // A pipeline has no time to spare, so a second frame's room lets the sink pause.
        queued_beats: (group * beats + QUEUE_SLACK).max(if is_small && group == 1 {
            0
        } else {
            2 * group * beats
        }),
        ram_registers: if is_small { 0 } else { 2 },
        // One on its way into the decoder and one on its way out, beside those that the latency and a pause cover.
        frames: 2 + (latency + beats / 2 + piling + HANDLING).div_ceil(cycles_per_frame),
    };
    let stages = line.receiver(decoder);
    let timing = timing(stages.latency());
    (Slot::new(LinkReceiver::new(ports, stages, most)), timing)
}
