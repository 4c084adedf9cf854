//! A checked request for a core, with everything that follows from it.

use std::fmt;
use std::sync::OnceLock;

use super::architecture::{Architecture, Design};
use super::assembly::Timing;
use super::ethernet;
use super::kind::Kind;
use super::link;
use super::options::Options;
use super::ports::Ports;
use super::viterbi::{self, ViterbiCore};
use crate::code::{code_flags, Code};
use crate::codec::beats::{FrameFormat, MostChanges};
use crate::codec::decoder::solver::Schedule;
use crate::codec::decoder::spec::DecoderSpec;
use crate::error::Result;
use crate::hdl::{lanes, Slot};
use crate::link::ethernet::{self as clause_108, Sublayer};
use crate::link::inner::{cycles_per_beat, InnerCode};
use crate::link::Line;

#[derive(Clone)]
pub struct Plan {
    kind: Kind,
    options: Options,
    core: Design,
    wrapping: Wrapping,
    timing: OnceLock<Timing>,
}

/// What becomes of a plan's Reed-Solomon core.
#[derive(Clone)]
enum Wrapping {
    Bare,
    Link(Line),
    Ethernet(Sublayer),
    /// This stands in its place. Of the core, only the plain ports of an encoder are left.
    Viterbi(InnerCode),
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.kind(), self.flags().join(" "))
    }
}

impl Plan {
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        let (options, core, wrapping) = if let Some(sublayer) = options.sublayer {
            let (options, core) = ethernet::resolve(kind, code, options)?;
            (options, core, Wrapping::Ethernet(sublayer))
        } else if kind == Kind::Viterbi {
            let (inner, core) =
                (viterbi::resolve(options)?, Design::new(Kind::Encoder, code, &Options::default())?);
            (options.clone().with_inner(Some(inner)), core, Wrapping::Viterbi(inner))
        } else if kind == kind.core() && options.link.is_none() {
            let core = Design::new(kind, code, options)?;
            (core.options.clone(), core, Wrapping::Bare)
        } else {
            let (line, core) = link::resolve(kind, code, options)?;
            let Options { lanes, cycles_per_symbol, family, solver, forney, variable_length, .. } =
                core.options;
            let cycles_per_symbol = cycles_per_symbol.map(|cycles| cycles * link::crowding(&line.format));
            let strip_parity = kind == Kind::Receiver;
            let own = Options {
                lanes,
                cycles_per_symbol,
                family,
                solver,
                forney,
                strip_parity,
                variable_length,
                ..options.clone()
            };
            (own.with_inner(line.inner), core, Wrapping::Link(line))
        };
        Ok(Self { kind, options, core, wrapping, timing: OnceLock::new() })
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn architecture(&self) -> &Architecture {
        &self.core.architecture
    }

    /// Whether a decoder reads each frame word by word out of a memory.
    pub fn deinterleaves(&self) -> bool {
        self.core.deinterleaves()
    }

    /// That of a receiver or a transmitter.
    pub fn line(&self) -> Option<&Line> {
        match &self.wrapping {
            Wrapping::Link(line) => Some(line),
            _ => None,
        }
    }

    /// Whether it takes words and gives words, with nothing around it.
    pub fn is_bare(&self) -> bool {
        matches!(self.wrapping, Wrapping::Bare)
    }

    /// That of a Viterbi decoder by itself, which has no Reed-Solomon code.
    pub fn viterbi(&self) -> Option<&InnerCode> {
        match &self.wrapping {
            Wrapping::Viterbi(inner) => Some(inner),
            _ => None,
        }
    }

    pub fn code(&self) -> &Code {
        &self.core.frame.word.code
    }

    /// The options, with a decoder's solver and evaluators filled in.
    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn frame(&self) -> &FrameFormat {
        &self.core.frame
    }

    /// Words in a frame.
    pub fn depth(&self) -> usize {
        self.core.frame.depth()
    }

    /// The spec of each of a decoder's engines. The small decoder has none.
    pub fn decoder(&self) -> Option<&DecoderSpec> {
        match self.architecture() {
            Architecture::Pipeline { engine, .. } => Some(engine),
            _ => None,
        }
    }

    /// Whether it is the decoder with one multiplier.
    pub fn is_small(&self) -> bool {
        matches!(self.architecture(), Architecture::OneMultiplier(_))
    }

    /// That of the solver in each of a decoder's engines.
    pub fn schedule(&self) -> Option<Schedule> {
        self.decoder().map(|spec| spec.solver.algorithm().schedule(&spec.solving))
    }

    /// In each of a decoder's engines.
    pub fn evaluators(&self) -> usize {
        match self.decoder().map(|spec| spec.values.evaluators.count_and_pace()) {
            Some(Some((count, _))) => count,
            Some(None) if self.most_changes().symbols > 0 => self.core.frame.word.lanes,
            _ => 0,
        }
    }

    pub fn most_changes(&self) -> MostChanges {
        self.core.most_changes()
    }

    /// Whether beats flow through, so that latency runs from first beat to first beat.
    pub fn streams(&self) -> bool {
        matches!(self.architecture(), Architecture::Encoder | Architecture::StreamingChecker)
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
        self.options.sublayer.map_or(self.core.cycles_per_frame(), |sublayer| {
            clause_108::WORD_BITS.div_ceil(sublayer.line_bits)
        })
    }

    /// Whether its full rate is less than a beat every cycle.
    pub fn is_slow(&self) -> bool {
        self.core.cycles_per_frame() > self.core.frame.beats()
    }

    /// The cycles that a receiver needs for each beat of its line, on average.
    pub fn cycles_per_line_beat(&self) -> usize {
        match &self.wrapping {
            Wrapping::Link(line) if self.kind == Kind::Receiver => {
                let bits = line.format.frame_bits().min(line.format.shortest_period());
                let per_bit = self.cycles_per_frame() as f64 / bits as f64;
                let decoding =
                    if self.is_slow() { (per_bit * line.bits_per_beat()).ceil() as usize } else { 1 };
                decoding.max(line.cycles_per_beat())
            }
            Wrapping::Viterbi(inner) => cycles_per_beat(inner),
            _ => 1,
        }
    }

    /// Bits of message a second, if the options have a clock rate.
    pub fn carried_rate(&self) -> Option<f64> {
        self.options.mhz.map(|mhz| self.information_per_cycle() * mhz * 1e6)
    }

    /// Bits of message per cycle, at full rate.
    pub fn information_per_cycle(&self) -> f64 {
        let core = (self.code().k() * self.code().m() * self.depth()) as f64 / self.cycles_per_frame() as f64;
        match &self.wrapping {
            Wrapping::Bare => core,
            Wrapping::Ethernet(sublayer) => (64 * sublayer.line_bits) as f64 / clause_108::BLOCK_BITS as f64,
            Wrapping::Link(line) => link::information_per_cycle(self.kind, line).min(core),
            Wrapping::Viterbi(inner) => viterbi::bits_per_cycle(inner),
        }
    }

    /// Symbols in a full frame on the input.
    pub fn input_length(&self) -> usize {
        self.depth()
            * if self.core.kind == Kind::Encoder { self.code().k() } else { self.core.frame.word.length() }
    }

    /// The parity symbols of a frame for which the input `parity` has this value, if that is in range.
    pub fn parity(&self, value: Option<usize>) -> Option<usize> {
        let value = value.filter(|_| self.options.variable_parity).unwrap_or(self.code().parity());
        self.core.frame.word.parities().contains(&value).then_some(value)
    }

    /// Symbols in a full frame on the input, for which the input `parity` has this value.
    pub fn input_length_with(&self, value: Option<usize>) -> usize {
        match self.parity(value) {
            Some(parity) if self.core.kind == Kind::Encoder => self.depth() * (self.code().n() - parity),
            _ => self.input_length(),
        }
    }

    /// The shortest input frame that the core takes at full rate, in any mix with longer ones.
    pub fn shortest_full_rate_frame(&self) -> usize {
        if !self.options.variable_length {
            self.input_length()
        } else if self.core.kind == Kind::Encoder {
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
            self.depth() * self.core.tuning().shortest_at_full_rate()
        }
    }

    /// The command-line flags that give this core.
    pub fn flags(&self) -> Vec<String> {
        if let Some(inner) = self.viterbi() {
            let options = self.options.given().map(|setting| setting.flag());
            return options.chain([format!("--line-bits {}", inner.beat_values)]).collect();
        }
        if let Some(sublayer) = self.options.sublayer {
            let link =
                [format!("--link {}", clause_108::NAME), format!("--line-bits {}", sublayer.line_bits)];
            return link.into_iter().chain(self.options.flags()).collect();
        }
        let basis = self.options.dual_basis.then(|| "--dual-basis".to_owned());
        let link = self.line().into_iter().flat_map(Line::flags);
        std::iter::once(code_flags(self.code()))
            .chain(basis)
            .chain(link)
            .chain(self.options.flags())
            .collect()
    }

    /// The core's ports, with nothing behind them.
    pub fn ports(&self) -> Ports {
        let ports = Ports::new(self.core.kind, &self.options, &self.core.frame, self.most_changes());
        match &self.wrapping {
            Wrapping::Bare => ports,
            Wrapping::Ethernet(sublayer) => ports.of_sublayer(self.kind, sublayer),
            Wrapping::Link(line) if self.kind == Kind::Transmitter => ports.of_transmitter(line.sent_beat()),
            Wrapping::Link(line) => ports.of_receiver(line),
            Wrapping::Viterbi(inner) => {
                ports.of_streams(lanes(inner.beat_values, inner.soft_bits), lanes(1, 1))
            }
        }
    }

    /// The hardware.
    pub fn build(&self) -> Slot<Ports> {
        let (hardware, timing) = self.hardware();
        self.timing.get_or_init(|| timing);
        hardware
    }

    fn hardware(&self) -> (Slot<Ports>, Timing) {
        match &self.wrapping {
            Wrapping::Bare => self.core.build(self.ports()),
            Wrapping::Ethernet(sublayer) => ethernet::build(self.ports(), sublayer, &self.core),
            Wrapping::Link(line) => link::build(self.ports(), line, &self.core),
            Wrapping::Viterbi(inner) => {
                let core = ViterbiCore::new(self.ports(), inner);
                let timing = Timing { latency: core.latency(), frame_slots: None };
                (Slot::new(core), timing)
            }
        }
    }
}
