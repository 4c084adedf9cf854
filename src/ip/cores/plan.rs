//! A checked request for a core, with everything that follows from it.

use std::fmt;
use std::sync::OnceLock;

use super::abreast::Abreast;
use super::buffered::Buffered;
use super::bypass::Bypass;
use super::deinterleaved::Deinterleaved;
use super::encoder::Encoder;
use super::link::{self, CoreTiming};
use super::options::{Kind, Options};
use super::paced::Paced;
use super::path::PathPorts;
use super::ports::Ports;
use super::rate;
use super::shell::Shell;
use super::small::{Small, SmallSpec};
use super::streaming::Streaming;
use super::tuning::Tuning;
use crate::code::{code_flags, Code};
use crate::codec::beats::{AxiInput, Beat, FrameFormat, MostChanges, WordFormat};
use crate::codec::decoder::checker::Checker;
use crate::codec::decoder::solver::Schedule;
use crate::codec::decoder::spec::DecoderSpec;
use crate::codec::decoder::values::Evaluators;
use crate::codec::decoder::Decoder;
use crate::codec::framing::status::Status;
use crate::error::{Error, Result};
use crate::hdl::verilog::Family;
use crate::hdl::{Bus, Slot};
use crate::link::LineFormat;

/// The most solver cells in a decoder. That many are about a million LUTs.
const MAX_CELLS: usize = 16_384;

#[derive(Clone)]
pub struct Plan {
    /// That of the core, which has a link layer around it if there is a `line`.
    kind: Kind,
    /// With the options of the receiver or the transmitter, where `options` are those of the core inside it.
    line: Option<(LineFormat, Options)>,
    options: Options,
    frame: FrameFormat,
    decoder: Option<DecoderSpec>,
    /// A decoder has this in the place of its engines, if there is time.
    small: Option<SmallSpec>,
    /// The fewest cycles between two input beats.
    pace: usize,
    /// Read off the hardware when it is first built.
    timing: OnceLock<Timing>,
}

#[derive(Clone, Copy)]
struct Timing {
    latency: usize,
    frame_slots: Option<usize>,
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.kind(), self.flags().join(" "))
    }
}

impl Plan {
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        if kind != kind.core() || options.link.is_some() {
            let (line, core) = link::resolve(kind, code, options)?;
            let core = Self::new(kind.core(), code, &core)?;
            let Options { lanes, cycles_per_symbol, family, solver, forney, .. } = core.options;
            let strip_parity = kind == Kind::Receiver;
            let own =
                Options { lanes, cycles_per_symbol, family, solver, forney, strip_parity, ..options.clone() };
            return Ok(Self { line: Some((line, own)), ..core });
        }
        let cycles = |options: &Options| Ok(Self::with_lanes_given(kind, code, options)?.cycles_per_frame());
        Self::with_lanes_given(kind, code, &rate::choose(kind, code, options, cycles)?)
    }

    fn with_lanes_given(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        options.check(kind, code)?;
        let Options { lanes, variable_length, erasures, dual_basis, .. } = *options;
        let depth = options.interleave.unwrap_or(1);
        let engines = lanes.min(depth);
        let (lanes, turns) = (lanes / engines, depth / engines);
        let word = WordFormat {
            code: code.clone(),
            lanes,
            turns,
            variable_length,
            erasures,
            dual_basis,
            punctured: options.puncture,
            variable_parity: options.variable_parity,
            shortest: options.shortest_word(code),
            origin: 0,
        };
        let frame = FrameFormat { word, engines, sideband: options.sideband.unwrap_or(0) };
        let mut plan = Self {
            kind,
            line: None,
            options: options.clone(),
            frame,
            decoder: None,
            small: None,
            pace: 1,
            timing: OnceLock::new(),
        };
        if options.floorplan.is_some() {
            plan.options.family = Family::Ecp5;
        }
        if options.free_running {
            plan.frame.word.shortest = plan.tuning().shortest_at_full_rate();
        }
        if kind == Kind::Decoder {
            plan.small = plan.tuning().small();
        }
        if kind == Kind::Decoder && plan.small.is_none() {
            plan.pace = plan.tuning().best_pace();
            plan.choose_decoder();
        }
        match plan.schedule().map_or(0, |schedule| engines * schedule.arrays * schedule.cells) {
            ..=MAX_CELLS => Ok(plan),
            cells => Err(Error::new(format!(
                "this decoder needs {cells} solver cells to keep up, and the limit is {MAX_CELLS}; use fewer lanes or less parity"
            ))),
        }
    }

    fn choose_decoder(&mut self) {
        let (frame, options) = (&self.engine_format(), &self.engine_options());
        let (decoder, forney) = Tuning { frame, options, pace: self.pace }.decoder();
        (self.options.solver, self.options.forney) = (Some(decoder.solver), Some(forney));
        self.decoder = Some(decoder);
    }

    /// The words as a decoder's engines see them.
    fn engine_format(&self) -> FrameFormat {
        let mut frame = if self.deinterleaves() { self.frame.one_turn() } else { self.frame.clone() };
        // A solver can pass over its first syndromes, and a frame with less parity lacks the last roots.
        if frame.word.variable_parity {
            frame.word.code = self.code().with_roots_reversed();
        }
        frame
    }

    /// The options of the path that holds the engines. A deinterleaver needs whole words back from it.
    fn engine_options(&self) -> Options {
        Options { strip_parity: self.options.strip_parity && !self.deinterleaves(), ..self.options.clone() }
    }

    /// Whether a decoder reads each frame word by word out of a memory.
    pub fn deinterleaves(&self) -> bool {
        self.kind == Kind::Decoder && !self.is_small() && self.tuning().deinterleaves()
    }

    fn tuning(&self) -> Tuning<'_> {
        Tuning { frame: &self.frame, options: &self.options, pace: self.pace }
    }

    pub fn kind(&self) -> Kind {
        match (self.kind, &self.line) {
            (Kind::Decoder, Some(_)) => Kind::Receiver,
            (Kind::Encoder, Some(_)) => Kind::Transmitter,
            (kind, _) => kind,
        }
    }

    /// That of a receiver or a transmitter.
    pub fn line(&self) -> Option<&LineFormat> {
        self.line.as_ref().map(|(line, _)| line)
    }

    pub fn code(&self) -> &Code {
        &self.frame.word.code
    }

    /// The options, with a decoder's solver and evaluators filled in.
    pub fn options(&self) -> &Options {
        self.line.as_ref().map_or(&self.options, |(_, own)| own)
    }

    pub fn frame(&self) -> &FrameFormat {
        &self.frame
    }

    /// Words in a frame.
    pub fn depth(&self) -> usize {
        self.frame.depth()
    }

    /// The spec of each of a decoder's engines. The small decoder has none.
    pub fn decoder(&self) -> Option<&DecoderSpec> {
        self.decoder.as_ref()
    }

    /// Whether it is the decoder with one multiplier.
    pub fn is_small(&self) -> bool {
        self.small.is_some()
    }

    /// That of the solver in each of a decoder's engines.
    pub fn schedule(&self) -> Option<Schedule> {
        self.decoder().map(|spec| spec.solver.algorithm().schedule(&spec.solving))
    }

    /// In each of a decoder's engines.
    pub fn evaluators(&self) -> usize {
        match self.decoder().map(|spec| spec.values.evaluators) {
            Some(Evaluators::Shared { count, .. }) => count,
            Some(Evaluators::PerLane) if self.most_changes().symbols > 0 => self.frame.word.lanes,
            _ => 0,
        }
    }

    pub fn most_changes(&self) -> MostChanges {
        self.decoder()
            .map(DecoderSpec::most_changes)
            .or(self.small.as_ref().map(|spec| spec.most))
            .unwrap_or_default()
    }

    /// Whether beats flow through, so that latency runs from first beat to first beat.
    pub fn streams(&self) -> bool {
        self.kind == Kind::Encoder || (self.kind == Kind::Checker && self.options.cut_through)
    }

    /// Cycles to a frame's first output beat, from its last input beat, or its first if the core streams.
    pub fn latency(&self) -> usize {
        self.timing().latency
    }

    /// The frames that the core holds before it stalls its input, where that is how it stalls.
    pub fn frame_slots(&self) -> Option<usize> {
        self.timing().frame_slots
    }

    fn timing(&self) -> Timing {
        *self.timing.get_or_init(|| self.hardware().1)
    }

    /// From one full frame to the next, at full rate.
    pub fn cycles_per_frame(&self) -> usize {
        self.small.as_ref().map_or(self.frame.beats() * self.pace, SmallSpec::cycles_per_frame)
    }

    /// Whether its full rate is less than a beat every cycle.
    pub fn is_slow(&self) -> bool {
        self.cycles_per_frame() > self.frame.beats()
    }

    /// The cycles that a receiver needs for each beat of its line, on average.
    pub fn cycles_per_line_beat(&self) -> usize {
        let line = self.line().filter(|_| self.is_slow());
        line.map_or(1, |line| (self.cycles_per_frame() * line.line_bits).div_ceil(line.frame_bits()))
    }

    /// Bits of message a second, if the options have a clock rate.
    pub fn carried_rate(&self) -> Option<f64> {
        self.options().mhz.map(|mhz| self.information_per_cycle() * mhz * 1e6)
    }

    /// Bits of message per cycle, at full rate.
    pub fn information_per_cycle(&self) -> f64 {
        let core = (self.code().k() * self.code().m() * self.depth()) as f64 / self.cycles_per_frame() as f64;
        self.line().map_or(core, |line| link::information_per_cycle(line).min(core))
    }

    /// Symbols in a full frame on the input.
    pub fn input_length(&self) -> usize {
        self.depth() * if self.kind == Kind::Encoder { self.code().k() } else { self.frame.word.length() }
    }

    /// The parity symbols of a frame for which the input `parity` has this value, if that is in range.
    pub fn parity(&self, value: Option<usize>) -> Option<usize> {
        let value = value.filter(|_| self.options.variable_parity).unwrap_or(self.code().parity());
        self.frame.word.parities().contains(&value).then_some(value)
    }

    /// Symbols in a full frame on the input, for which the input `parity` has this value.
    pub fn input_length_with(&self, value: Option<usize>) -> usize {
        match self.parity(value) {
            Some(parity) if self.kind == Kind::Encoder => self.depth() * (self.code().n() - parity),
            _ => self.input_length(),
        }
    }

    /// The shortest input frame that the core takes at full rate, in any mix with longer ones.
    pub fn shortest_full_rate_frame(&self) -> usize {
        if !self.options.variable_length {
            self.input_length()
        } else if self.kind == Kind::Encoder {
            self.depth()
        } else if let Some(cycles) = self.options.cycles_per_symbol.filter(|_| self.is_small()) {
            // It takes as long over a short frame as over a full one.
            self.depth()
                * self
                    .cycles_per_frame()
                    .div_ceil(cycles)
                    .div_ceil(self.depth())
                    .max(self.code().parity() + 1)
        } else {
            self.depth() * self.tuning().shortest_at_full_rate()
        }
    }

    /// The command-line flags that give this core.
    pub fn flags(&self) -> Vec<String> {
        let basis = self.options.dual_basis.then(|| "--dual-basis".to_owned());
        let link = self.options().link.iter().flat_map(|link| link.flags());
        std::iter::once(code_flags(self.code()))
            .chain(basis)
            .chain(link)
            .chain(self.options().flags())
            .collect()
    }

    /// The core's ports, with nothing behind them.
    pub fn ports(&self) -> Ports {
        let ports = Ports::new(self.kind, self.options(), &self.frame, self.most_changes());
        match self.line() {
            Some(line) if self.kind == Kind::Encoder => ports.of_transmitter(line.line_bits),
            Some(line) => ports.of_receiver(line.line_bits),
            None => ports,
        }
    }

    fn core_ports(&self) -> Ports {
        // A receiver counts the frames as they leave it, so its decoder does not.
        let (most, is_counted_outside) = (self.most_changes(), self.line.is_some() && self.options.counters);
        let options =
            Options { counters: self.options.counters && !is_counted_outside, ..self.options.clone() };
        let ports = Ports::new(self.kind, &options, &self.frame, most);
        if is_counted_outside {
            return ports.with_whole_status(Status::new(self.depth(), most));
        }
        ports
    }

    /// The hardware.
    pub fn build(&self) -> Slot<Ports> {
        let (hardware, timing) = self.hardware();
        self.timing.get_or_init(|| timing);
        hardware
    }

    fn hardware(&self) -> (Slot<Ports>, Timing) {
        let (inside, timing) = self.core();
        let Some(line) = self.line() else { return (inside, timing) };
        let core = CoreTiming {
            latency: timing.latency,
            cycles_per_frame: self.cycles_per_frame(),
            pace: self.pace,
            is_small: self.is_small(),
            most: self.most_changes(),
        };
        let (hardware, latency) = link::wrap(self.kind(), self.ports(), line, inside, &core);
        (hardware, Timing { latency, frame_slots: None })
    }

    /// The hardware without any link layer.
    fn core(&self) -> (Slot<Ports>, Timing) {
        let most = self.most_changes();
        if !self.tuning().runs_abreast() {
            let (shell, timing) = self.shell(&self.frame, self.core_ports(), 0);
            return (Slot::new(shell), timing);
        }
        let options = Options { interleave: None, counters: false, ..self.options.clone() };
        let core = |index: usize| {
            let sideband = if index == 0 { self.frame.sideband } else { 0 };
            let frame = FrameFormat { engines: 1, sideband, ..self.frame.clone() };
            let ports = Ports::new(self.kind, &options, &frame, most).inside(most);
            self.shell(&frame, ports, Abreast::status_lead(self.depth(), most))
        };
        let (cores, timings): (Vec<Shell>, Vec<Timing>) = (0..self.depth()).map(core).unzip();
        (Slot::new(Abreast::new(self.core_ports(), cores, most)), timings[0])
    }

    /// A core for this `frame`, whose path has each status so many cycles early.
    fn shell(&self, frame: &FrameFormat, ports: Ports, status_lead: usize) -> (Shell, Timing) {
        let (s_axis, generator) = (ports.s_axis.shape(), ports.generator.shape());
        let path = |frame: &FrameFormat, s_axis: &AxiInput| self.path(frame, s_axis, generator, status_lead);
        let bypassed = |frame: &FrameFormat, s_axis: &AxiInput| Bypass::slot(frame, s_axis, path);
        let path = if self.deinterleaves() {
            Slot::new(Deinterleaved::new(
                &self.tuning().deinterleaved(self.most_changes()),
                &s_axis,
                bypassed,
            ))
        } else if self.options.bypass {
            bypassed(frame, &s_axis)
        } else {
            path(frame, &s_axis)
        };
        let frame_slots = path.frame_slots();
        let shell = Shell::new(ports, path, self.most_changes());
        let timing = Timing { latency: shell.latency(), frame_slots };
        (shell, timing)
    }

    fn path(
        &self,
        frame: &FrameFormat,
        s_axis: &AxiInput,
        generator: &Bus,
        status_lead: usize,
    ) -> Slot<PathPorts> {
        let options = self.engine_options();
        let (tuning, most) = (Tuning { frame, options: &options, pace: self.pace }, self.most_changes());
        let engine = |beat: &Beat, slots: usize| match &self.decoder {
            Some(spec) => Slot::new(Decoder::new(spec, beat, slots)).inlined_if(frame.engines == 1),
            None => Slot::new(Checker::new(&tuning.checker(), beat, slots)),
        };
        match self.kind {
            Kind::Encoder => Slot::new(Encoder::new(frame, &tuning.residue(), s_axis, generator)),
            _ if self.streams() => Slot::new(Streaming::new(frame, &tuning.checker(), s_axis)),
            _ => match &self.small {
                Some(spec) => Slot::new(Small::new(spec, s_axis)),
                None => Paced::around(
                    Slot::new(Buffered::new(&tuning.buffered(most, status_lead), s_axis, &engine)),
                    frame,
                    self.pace,
                ),
            },
        }
    }
}
