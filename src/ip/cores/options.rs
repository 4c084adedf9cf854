//! What a user asks of a core, and which requests make sense.

use crate::code::model::Zeros;
use crate::code::{dual_basis, Code};
use crate::codec::decoder::solver::Solver;
use crate::codec::framing::counters::COUNTER_BITS;
use crate::error::{Error, Result};
use crate::hdl::verilog::{Family, Floorplan};
use crate::link::Link;

pub(super) const MAX_LANES: usize = 256;
const MAX_INTERLEAVE: usize = 256;
/// The deepest frame whose words each have a status on a port.
const MOST_WORD_STATUSES: usize = 16;
const MAX_SIDEBAND: usize = 128;
/// What a decoder with `--cycles-per-symbol` does not have.
const FULL_RATE_FLAGS: [&str; 5] =
    ["--free-running", "--min-length", "--bypass", "--variable-parity", "--puncture"];

/// What a core does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    /// Corrects words
    Decoder,
    /// Adds parity to messages
    Encoder,
    /// Flags words that are not codewords
    Checker,
    /// Finds and corrects the frames in a link's line bits
    Receiver,
    /// Turns messages into a link's line bits
    Transmitter,
}

impl Kind {
    /// What is left without the link layer.
    pub(crate) fn core(self) -> Self {
        match self {
            Self::Receiver => Self::Decoder,
            Self::Transmitter => Self::Encoder,
            core => core,
        }
    }
}

/// How many error evaluators a decoder has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[strum(serialize_all = "lowercase")]
pub enum Forney {
    /// One in every lane
    Parallel,
    /// A few, which serve only the roots found
    Shared,
}

/// A core's options. Each field is the command-line flag of the same name. Start from `Options::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Symbols per clock, 1 to 256.
    pub lanes: usize,
    /// One lane that need only take a symbol every so many cycles, on average.
    pub cycles_per_symbol: Option<usize>,
    /// Bits of message a second. With `mhz`, it replaces `lanes` and `cycles_per_symbol` by those of the smallest core.
    pub rate: Option<f64>,
    /// The clock rate at which to carry `rate`.
    pub mhz: Option<f64>,
    /// Whose tools the Verilog is for.
    pub family: Family,
    /// Adds anchors for nextpnr's placer. It implies the ECP5 family.
    pub floorplan: Option<Floorplan>,
    /// The key-equation solver. `None` picks the one that serves the code best.
    pub solver: Option<Solver>,
    /// The error evaluators. `None` picks those that serve the code best.
    pub forney: Option<Forney>,
    /// Symbols leave as they are corrected, and the verdict is on the last beat.
    pub cut_through: bool,
    /// Adds an erasure flag to each input lane.
    pub erasures: bool,
    /// The decoder emits only the message.
    pub strip_parity: bool,
    /// Adds an output with what was XORed onto each symbol.
    pub error_values: bool,
    /// The encoder takes its generator as an input.
    pub programmable: bool,
    /// Words in a frame, 1 to 256. Up to 16, adds an output with each word's status.
    pub interleave: Option<usize>,
    /// Symbols on the ports are in the CCSDS dual basis. [`Preset::options`](crate::Preset::options) sets this.
    pub dual_basis: bool,
    /// A frame that ends early is a shortened word.
    pub variable_length: bool,
    /// Each symbol takes whole bytes, and `tkeep` has a bit for each byte.
    pub byte_aligned: bool,
    /// Bits, up to 128, that travel with each frame.
    pub sideband: Option<usize>,
    /// Adds link statistics.
    pub counters: bool,
    /// Bits in each counter, 1 to 32. `None` is 32.
    pub counter_bits: Option<usize>,
    /// Leaves the histogram out of a decoder's counters.
    pub no_histogram: bool,
    /// The output is never held up, and a decoder or checker takes every beat.
    pub free_running: bool,
    /// With variable lengths: frames of so many symbols or more keep the full rate.
    pub min_length: Option<usize>,
    /// Adds an input that lets a frame through the decoder uncorrected.
    pub bypass: bool,
    /// Adds an input with each frame's number of parity symbols.
    pub variable_parity: bool,
    /// So many parity symbols at the end of each word are not sent.
    pub puncture: usize,
    /// Where the zeros of a shortened word lie. Only a [`Model`](crate::Model) takes them after the message.
    pub zeros: Zeros,
    /// The link layer of a receiver or a transmitter. It raises `lanes` from 1 to the fewest that keep up.
    pub link: Option<Link>,
}

/// No core is built for a rate or a clock that is not a number.
impl Eq for Options {}

impl Default for Options {
    fn default() -> Self {
        Self {
            lanes: 1,
            cycles_per_symbol: None,
            rate: None,
            mhz: None,
            family: Family::Generic,
            floorplan: None,
            solver: None,
            forney: None,
            cut_through: false,
            erasures: false,
            strip_parity: false,
            error_values: false,
            programmable: false,
            interleave: None,
            dual_basis: false,
            variable_length: false,
            byte_aligned: false,
            sideband: None,
            counters: false,
            counter_bits: None,
            no_histogram: false,
            free_running: false,
            min_length: None,
            bypass: false,
            variable_parity: false,
            puncture: 0,
            zeros: Zeros::Before,
            link: None,
        }
    }
}

impl Options {
    /// For the `family` of the part that the core is built for.
    pub(crate) fn for_target(&self, family: Family) -> Result<Self> {
        if let Some(part) = self.floorplan.filter(|_| family != Family::Ecp5) {
            return Err(Error::new(format!(
                "--floorplan {part} is for an ECP5, and the target is none; leave it out"
            )));
        }
        if ![Family::Generic, family].contains(&self.family) {
            let (asked, own) = (self.family, family);
            return Err(Error::new(format!(
                "--family {asked} does not suit a target of the {own} family; leave it out"
            )));
        }
        Ok(Self { family, ..self.clone() })
    }

    /// Without the options that this kind of core does not have, for a link whose two ends share flags.
    pub(crate) fn only_for(&self, kind: Kind) -> Self {
        let (decodes, encodes) = (kind.core() == Kind::Decoder, kind.core() == Kind::Encoder);
        Self {
            solver: self.solver.filter(|_| decodes),
            forney: self.forney.filter(|_| decodes),
            erasures: self.erasures && decodes,
            strip_parity: self.strip_parity && decodes,
            error_values: self.error_values && decodes,
            cut_through: self.cut_through && !encodes,
            counters: self.counters && !encodes,
            programmable: self.programmable && encodes,
            counter_bits: self.counter_bits.filter(|_| !encodes),
            no_histogram: self.no_histogram && decodes,
            min_length: self.min_length.filter(|_| !encodes),
            bypass: self.bypass && decodes,
            ..self.clone()
        }
    }

    /// The flags that give these options, but for the basis, which goes with the code.
    pub(crate) fn flags(&self) -> Vec<String> {
        let valued = [
            ("lanes", Some(self.lanes.to_string())),
            ("cycles-per-symbol", self.cycles_per_symbol.map(|cycles| cycles.to_string())),
            ("family", (self.family != Family::Generic).then(|| self.family.to_string())),
            ("floorplan", self.floorplan.map(|part| part.to_string())),
            ("solver", self.solver.map(|solver| solver.to_string())),
            ("forney", self.forney.map(|forney| forney.to_string())),
            ("interleave", self.interleave.map(|depth| depth.to_string())),
            ("sideband", self.sideband.map(|bits| bits.to_string())),
            ("counter-bits", self.counter_bits.map(|bits| bits.to_string())),
            ("min-length", self.min_length.map(|length| length.to_string())),
            ("puncture", (self.puncture > 0).then(|| self.puncture.to_string())),
        ];
        let switches = [
            ("cut-through", self.cut_through),
            ("erasures", self.erasures),
            ("strip-parity", self.strip_parity),
            ("error-values", self.error_values),
            ("programmable", self.programmable),
            ("variable-length", self.variable_length),
            ("byte-aligned", self.byte_aligned),
            ("counters", self.counters),
            ("no-histogram", self.no_histogram),
            ("free-running", self.free_running),
            ("bypass", self.bypass),
            ("variable-parity", self.variable_parity),
        ];
        let valued = valued.into_iter().filter_map(|(name, value)| Some(format!("--{name} {}", value?)));
        valued.chain(switches.iter().filter(|(_, on)| *on).map(|(name, _)| format!("--{name}"))).collect()
    }

    pub(super) fn check(&self, kind: Kind, code: &Code) -> Result<()> {
        let limits = [
            ("lanes", Some(self.lanes), MAX_LANES),
            ("interleave", self.interleave, MAX_INTERLEAVE),
            ("sideband", self.sideband, MAX_SIDEBAND),
            ("counter-bits", self.counter_bits, COUNTER_BITS),
        ];
        for (name, value, most) in limits {
            if let Some(value) = value.filter(|value| !(1..=most).contains(value)) {
                return Err(Error::new(format!("--{name} {value} is out of range; use 1 to {most}")));
            }
        }
        let own = self.only_for(kind).flags();
        if let Some(flag) = self.flags().into_iter().find(|flag| !own.contains(flag)) {
            let reason = match kind {
                Kind::Decoder | Kind::Receiver => "a decoder is built for one generator",
                Kind::Encoder | Kind::Transmitter => "an encoder neither checks nor corrects",
                Kind::Checker => "a checker passes the words of one code unchanged",
            };
            return Err(Error::new(format!("{flag} does not apply here, since {reason}; leave it out")));
        }
        let needs_full_rate = |flag: &String| FULL_RATE_FLAGS.iter().any(|name| flag.starts_with(name));
        let is_slow = kind == Kind::Decoder && self.cycles_per_symbol.is_some();
        if let Some(flag) = own.into_iter().find(needs_full_rate).filter(|_| is_slow) {
            return Err(Error::new(format!(
                "{flag} is built only for decoders that take a beat every cycle, which --cycles-per-symbol gives up; drop one of them"
            )));
        }
        if self.dual_basis {
            dual_basis::check(code)?;
        }
        code.check_puncture(self.puncture)?;
        let conflict = self.conflict().or_else(|| self.framing_conflict(kind, code));
        conflict.map_or(Ok(()), |reason| Err(Error::new(reason)))
    }

    /// Whether a decoder or checker has `m_axis_word_status`.
    pub(crate) fn has_word_status(&self) -> bool {
        self.interleave.is_some_and(|depth| depth <= MOST_WORD_STATUSES)
    }

    /// The fewest symbols in a word that holds a message.
    pub(super) fn shortest_word(&self, code: &Code) -> usize {
        1 + if self.variable_parity { 1 } else { code.parity() - self.puncture }
    }

    fn framing_conflict(&self, kind: Kind, code: &Code) -> Option<String> {
        let depth = self.interleave.unwrap_or(1);
        let lengths = self.shortest_word(code) * depth..=(code.n() - self.puncture) * depth;
        let omits_parity = self.puncture > 0 || self.variable_parity;
        Some(if !self.counters && (self.counter_bits.is_some() || self.no_histogram) {
            "--counter-bits and --no-histogram shape the counters; add --counters".to_owned()
        } else if self.min_length.is_some() && !self.variable_length {
            "--min-length is for frames that end early; add --variable-length".to_owned()
        } else if let Some(length) = self.min_length.filter(|length| !lengths.contains(length)) {
            format!(
                "--min-length {length} is out of range: a frame with a message has {} to {} symbols",
                lengths.start(),
                lengths.end()
            )
        } else if omits_parity && self.solver.is_some_and(|solver| solver != Solver::Ribm) {
            "only the RiBM solver takes --puncture and --variable-parity; use --solver ribm, or leave --solver out".to_owned()
        } else if self.variable_parity && self.programmable {
            "--variable-parity picks the generator, which --programmable takes as an input; drop one of them"
                .to_owned()
        } else if self.variable_parity && kind == Kind::Encoder && self.lanes > depth {
            format!("an encoder with --variable-parity takes one symbol of a word per clock, since wider logic is built from the generator; use --lanes {depth}")
        } else {
            return None;
        })
    }

    fn conflict(&self) -> Option<String> {
        let (lanes, depth) = (self.lanes, self.interleave.unwrap_or(1));
        Some(if lanes % depth != 0 && depth % lanes != 0 {
            format!("--lanes {lanes} with --interleave {depth} would move words from lane to lane; one must divide the other, as with --lanes {depth}")
        } else if self.floorplan.is_some() && ![Family::Generic, Family::Ecp5].contains(&self.family) {
            "--floorplan names places on an ECP5; use --family ecp5, or leave --floorplan out".to_owned()
        } else if self.zeros == Zeros::After {
            "a core takes a shortened word's zeros before the message; for --zeros after, use the model, or put the zeros in and use words of full length".to_owned()
        } else if self.cycles_per_symbol == Some(0) {
            "--cycles-per-symbol 0 is out of range; use 1 or more".to_owned()
        } else if self.cycles_per_symbol.is_some() && lanes > 1 {
            format!("--cycles-per-symbol is for a core of one lane, not {lanes}; drop it or --lanes")
        } else if self.erasures && self.solver.is_some_and(|solver| !solver.algorithm().takes_erasures()) {
            "only the RiBM and BM solvers take erasures; use --solver ribm or --solver bm, or leave --solver out".to_owned()
        } else if self.variable_length && self.cut_through {
            "--cut-through works from a word's first symbol, whose place --variable-length leaves open; drop one of them".to_owned()
        } else if self.programmable && lanes > depth {
            format!("--programmable takes one symbol of a word per clock, since wider logic is built from the generator; use --lanes {depth}")
        } else {
            return None;
        })
    }
}
