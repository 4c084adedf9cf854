//! From a request for an encoder, a checker or a decoder to the way in which it is built.

use super::estimate::{least_latency, luts};
use super::kind::Kind;
use super::latency;
use super::options::{Forney, Options};
use super::rate;
use super::small::SmallSpec;
use super::tuning::Tuning;
use crate::code::Code;
use crate::codec::beats::{FrameFormat, MostChanges, WordFormat};
use crate::codec::decoder::solver::Schedule;
use crate::codec::decoder::spec::DecoderSpec;
use crate::error::{Error, Result};
use crate::hdl::verilog::Family;

/// The most solver cells in a decoder. That many are about a million LUTs.
const MAX_CELLS: usize = 16_384;

#[derive(Clone)]
pub enum Architecture {
    Encoder,
    /// Beats flow through, and the verdict is on the last.
    StreamingChecker,
    /// A frame waits for its verdict.
    BufferedChecker,
    /// Engines with a stage for each step of decoding.
    Pipeline {
        engine: Box<DecoderSpec>,
        /// The fewest cycles between two input beats.
        pace: usize,
        /// Whether each frame is read word by word out of a memory.
        deinterleaves: bool,
    },
    /// A program on one multiplier, where there is time for that.
    OneMultiplier(Box<SmallSpec>),
}

/// A core without any link layer. Its `options` have the solver and the evaluators filled in.
#[derive(Clone)]
pub struct Design {
    pub kind: Kind,
    pub options: Options,
    pub frame: FrameFormat,
    pub architecture: Architecture,
}

impl Design {
    pub fn new(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        let cycles = |options: &Options| Ok(Self::with_lanes_given(kind, code, options)?.cycles_per_frame());
        let options = rate::choose(kind, code, options, cycles)?;
        let smallest = Self::with_lanes_given(kind, code, &options)?;
        match options.max_latency {
            Some(limit) => {
                latency::choose(&smallest.alternatives(&options), limit, Self::latency_floor, Self::latency)
            }
            None => Ok(smallest),
        }
    }

    fn latency_floor(&self) -> usize {
        match &self.architecture {
            Architecture::Pipeline { engine, .. } => least_latency(engine),
            _ => 0,
        }
    }

    /// All the decoders that the `request` allows, from the smallest on.
    fn alternatives(self, request: &Options) -> Vec<Self> {
        let (frame, options) = (&self.frame, Options { family: self.options.family, ..request.clone() });
        let tuning = Tuning { frame, options: &options, pace: 1 };
        let mut pipelines = Vec::new();
        // Reading word by word is smaller, and takes a frame's time longer.
        for deinterleaves in [true, false].into_iter().filter(|&reads| !reads || tuning.deinterleaves()) {
            let (seen, inner) = (engine_frame(frame, deinterleaves), engine_options(&options, deinterleaves));
            let mut paces = vec![1, tuning.best_pace()];
            paces.dedup();
            let engines = |pace| Tuning { frame: &seen, options: &inner, pace }.decoders_by_latency();
            let mut engines: Vec<_> = paces
                .into_iter()
                .flat_map(|pace| engines(pace).into_iter().map(move |engine| (engine, pace)))
                .collect();
            engines.sort_by_cached_key(|((engine, _), _)| luts(engine));
            pipelines.extend(engines.into_iter().filter_map(|(engine, pace)| {
                Self::of_engine(frame.clone(), options.clone(), engine, pace, deinterleaves).ok()
            }));
        }
        let is_small = matches!(self.architecture, Architecture::OneMultiplier(_));
        is_small.then_some(self).into_iter().chain(pipelines).collect()
    }

    /// The smallest core, whatever its latency.
    fn with_lanes_given(kind: Kind, code: &Code, options: &Options) -> Result<Self> {
        options.check(kind, code)?;
        let family = options.floorplan.map_or(options.family, |_| Family::Ecp5);
        let options = Options { family, ..options.clone() };
        let frame = frame_format(code, &options);
        let architecture = match kind {
            Kind::Encoder => Architecture::Encoder,
            Kind::Checker if options.cut_through => Architecture::StreamingChecker,
            Kind::Checker => Architecture::BufferedChecker,
            _ => match (Tuning { frame: &frame, options: &options, pace: 1 }).small() {
                Some(spec) => Architecture::OneMultiplier(spec.into()),
                None => return Self::pipeline(frame, options),
            },
        };
        Ok(Self { kind, options, frame, architecture })
    }

    fn pipeline(frame: FrameFormat, options: Options) -> Result<Self> {
        let pace = Tuning { frame: &frame, options: &options, pace: 1 }.best_pace();
        let deinterleaves = Tuning { frame: &frame, options: &options, pace }.deinterleaves();
        let (seen, inner) = (engine_frame(&frame, deinterleaves), engine_options(&options, deinterleaves));
        let engine = Tuning { frame: &seen, options: &inner, pace }.decoder();
        Self::of_engine(frame, options, engine, pace, deinterleaves)
    }

    fn of_engine(
        frame: FrameFormat,
        options: Options,
        (engine, forney): (DecoderSpec, Forney),
        pace: usize,
        deinterleaves: bool,
    ) -> Result<Self> {
        let Schedule { arrays, cells, .. } = engine.solver.algorithm().schedule(&engine.solving);
        let cells = frame.engines * arrays * cells;
        if cells > MAX_CELLS {
            return Err(Error::new(format!(
                "this decoder needs {cells} solver cells to keep up, and the limit is {MAX_CELLS}; use fewer lanes or less parity"
            )));
        }
        let options = Options { solver: Some(engine.solver), forney: Some(forney), ..options };
        let architecture = Architecture::Pipeline { engine: engine.into(), pace, deinterleaves };
        Ok(Self { kind: Kind::Decoder, options, frame, architecture })
    }

    pub fn tuning(&self) -> Tuning<'_> {
        Tuning { frame: &self.frame, options: &self.options, pace: self.pace() }
    }

    /// The fewest cycles between two input beats.
    pub fn pace(&self) -> usize {
        match self.architecture {
            Architecture::Pipeline { pace, .. } => pace,
            _ => 1,
        }
    }

    pub fn most_changes(&self) -> MostChanges {
        match &self.architecture {
            Architecture::Pipeline { engine, .. } => engine.most_changes(),
            Architecture::OneMultiplier(spec) => spec.most,
            _ => MostChanges::default(),
        }
    }

    /// From one full frame to the next, at full rate.
    pub fn cycles_per_frame(&self) -> usize {
        match &self.architecture {
            Architecture::OneMultiplier(spec) => spec.cycles_per_frame(),
            _ => self.frame.beats() * self.pace(),
        }
    }
}

/// A frame as the engines see it.
fn engine_frame(frame: &FrameFormat, deinterleaves: bool) -> FrameFormat {
    let mut seen = if deinterleaves { frame.one_turn() } else { frame.clone() };
    // A solver can pass over its first syndromes, and a frame with less parity lacks the last roots.
    if seen.word.variable_parity {
        seen.word.code = seen.word.code.with_roots_reversed();
    }
    seen
}

/// The options of the path that holds the engines. A deinterleaver needs whole words back from it.
pub fn engine_options(options: &Options, deinterleaves: bool) -> Options {
    Options { strip_parity: options.strip_parity && !deinterleaves, ..options.clone() }
}

fn frame_format(code: &Code, options: &Options) -> FrameFormat {
    let Options { lanes, variable_length, erasures, dual_basis, variable_parity, .. } = *options;
    let depth = options.interleave.unwrap_or(1);
    let engines = lanes.min(depth);
    let word = WordFormat {
        code: code.clone(),
        lanes: lanes / engines,
        turns: depth / engines,
        variable_length,
        erasures,
        dual_basis,
        punctured: options.puncture,
        variable_parity,
        shortest: options.shortest_word(code),
        origin: 0,
    };
    let mut frame = FrameFormat { word, engines, sideband: options.sideband.unwrap_or(0) };
    if options.free_running {
        frame.word.shortest = Tuning { frame: &frame, options, pace: 1 }.shortest_at_full_rate();
    }
    frame
}
