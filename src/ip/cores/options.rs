//! What a user asks of a core. Each option is declared here, and nowhere else.

use super::declare::{
    options, Setting, ANY_CORE, DECODER, DECODER_OR_CHECKER, ENCODER, EVERYTHING, INNER_CODE, LINK,
};
#[cfg(feature = "cli")]
use super::kind::Kind;
use crate::code::model::Zeros;
use crate::code::Code;
use crate::codec::decoder::solver::Solver;
use crate::codec::framing::counters::COUNTER_BITS;
#[cfg(feature = "cli")]
use crate::error::{Error, Result};
use crate::hdl::verilog::{Family, Floorplan};
use crate::link::ethernet::Sublayer;
use crate::link::inner::{InnerRate, InnerTaps, Viterbi};
use crate::link::Link;

pub(super) const MAX_LANES: usize = 256;
/// The deepest frame whose words each have a status on a port.
const MOST_WORD_STATUSES: usize = 16;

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

options! {
    /// A core's options. Each field is the command-line flag of the same name. Start from `Options::default()`.
    {
        /// Bits of message a second. With `mhz`, it replaces `lanes` and `cycles_per_symbol` by those of the smallest core.
        rate: Option<f64>,
        /// The clock rate at which to carry `rate`.
        mhz: Option<f64>,
        /// Symbols on the ports are in the CCSDS dual basis. [`Preset::options`](crate::Preset::options) sets this.
        dual_basis: bool,
        /// Where the zeros of a shortened word lie. Only a [`Model`](crate::Model) takes them after the message.
        zeros: Zeros,
        /// The link layer of a receiver or a transmitter. It raises `lanes` from 1 to the fewest that keep up.
        link: Option<Link>,
        /// What a receiver or a transmitter has in the place of a link, for 25G Ethernet.
        sublayer: Option<Sublayer>,
    }

    /// Symbols per clock, 1 to 256
    #[arg(skip = 1usize)]
    lanes: usize = 1, ANY_CORE.up_to(MAX_LANES);
    /// One lane that need only take a symbol every so many cycles, on average
    #[arg(skip)]
    cycles_per_symbol: Option<usize> = None, ANY_CORE;
    /// The smallest decoder whose latency is at most so many cycles
    #[arg(skip)]
    max_latency: Option<usize> = None, DECODER;
    /// Whose tools the Verilog is for. A target brings its own
    #[arg(long, ignore_case = true, default_value = "generic")]
    family: Family = Family::Generic, EVERYTHING;
    /// Fix some cells on this ECP5, which helps nextpnr to place a wide core
    #[arg(long, value_name = "PART")]
    floorplan: Option<Floorplan> = None, EVERYTHING;
    /// The key-equation solver. Without it, the one that serves the code best
    #[arg(long, ignore_case = true)]
    solver: Option<Solver> = None, DECODER;
    /// The error evaluators. Without it, those that serve the code best
    #[arg(long, ignore_case = true)]
    forney: Option<Forney> = None, DECODER;
    /// Words in a frame, 1 to 256. Up to 16, add an output with each word's status
    #[arg(long, value_name = "I")]
    interleave: Option<usize> = None, ANY_CORE.up_to(256);
    /// Carry so many bits, 1 to 128, with each frame in tid
    #[arg(long, value_name = "W")]
    sideband: Option<usize> = None, ANY_CORE.up_to(128).but_no_link_since("its line carries only the frames");
    /// Bits in each counter, 1 to 32. Without it, 32
    #[arg(long, value_name = "B")]
    counter_bits: Option<usize> = None, DECODER_OR_CHECKER.up_to(COUNTER_BITS);
    /// With variable lengths: keep the full rate for frames of so many symbols or more
    #[arg(long, value_name = "N")]
    min_length: Option<usize> = None, DECODER_OR_CHECKER.at_full_rate().but_no_link_since("it sets its frames' lengths");
    /// So many parity symbols at the end of each word are not sent
    #[arg(long, value_name = "P", default_value_t = 0)]
    puncture: usize = 0, ANY_CORE.at_full_rate();
    /// Lowest latency: symbols leave as they are corrected, and the verdict is on the last beat
    #[arg(long)]
    cut_through: bool = false, DECODER_OR_CHECKER.but_no_link_since("a frame's status must be known before it leaves");
    /// Add s_axis_tuser, an erasure flag for each lane
    #[arg(long)]
    erasures: bool = false, DECODER.but_no_link_since("its line carries only bits");
    /// Emit only the message
    #[arg(long)]
    strip_parity: bool = false, DECODER;
    /// Add m_axis_error: what was XORed onto each symbol
    #[arg(long)]
    error_values: bool = false, DECODER.but_no_link_since("it gives only messages");
    /// Encoder: take the generator's coefficients as an input
    #[arg(long)]
    programmable: bool = false, ENCODER.but_no_link_since("both its ends have one code");
    /// Add s_axis_tkeep, and take a frame that ends early as a shortened word
    #[arg(long)]
    variable_length: bool = false, ANY_CORE.but_no_link_since("it sets its frames' lengths");
    /// Give each symbol whole bytes, and tkeep a bit for each byte
    #[arg(long)]
    byte_aligned: bool = false, ANY_CORE;
    /// Add ports for link statistics
    #[arg(long)]
    counters: bool = false, DECODER_OR_CHECKER;
    /// Leave the histogram out of a decoder's counters
    #[arg(long)]
    no_histogram: bool = false, DECODER;
    /// No back-pressure: no m_axis_tready, and in a decoder or checker no s_axis_tready
    #[arg(long)]
    free_running: bool = false, ANY_CORE.at_full_rate().but_no_link_since("m_axis_tready can be tied high to the same effect");
    /// Decoder: add the input bypass, which lets a frame through uncorrected
    #[arg(long)]
    bypass: bool = false, DECODER.at_full_rate().but_no_link_since("no beat of its line is a frame's first");
    /// Add the input parity: each frame's number of parity symbols
    #[arg(long)]
    variable_parity: bool = false, ANY_CORE.at_full_rate().but_no_link_since("both its ends have one code");
    /// The rate of a convolutional code between a link and its line
    #[arg(skip)]
    inner: Option<InnerRate> = None, INNER_CODE;
    /// Its polynomials. Without them, those that the link usually has
    #[arg(skip)]
    inner_taps: Option<InnerTaps> = None, INNER_CODE;
    /// The line's values are I and Q in turn, at any rotation, mirrored or not
    #[arg(skip)]
    qpsk: bool = false, LINK;
    /// The line has differential coding
    #[arg(skip)]
    nrzm: bool = false, LINK;
    /// Bits in a soft value, 1 to 8. Without it, 4
    #[arg(skip)]
    soft_bits: Option<usize> = None, INNER_CODE.up_to(8);
    /// How the Viterbi decoder is built. Without it, the smaller one that carries the rate
    #[arg(long, ignore_case = true)]
    viterbi: Option<Viterbi> = None, INNER_CODE;
}

/// No core is built for a rate or a clock that is not a number.
impl Eq for Options {}

impl Options {
    /// For the `family` of the part that the core is built for.
    #[cfg(feature = "cli")]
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

    /// Those that differ from the default.
    pub(super) fn given(&self) -> impl Iterator<Item = Setting> {
        self.settings().into_iter().filter(|setting| setting.is_given)
    }

    /// The flags that give these options, but for those that go with the code and the link.
    pub(crate) fn flags(&self) -> Vec<String> {
        // The command line has other lanes by default.
        let lanes = (self.lanes == 1).then(|| "--lanes 1".to_owned());
        lanes.into_iter().chain(self.given().map(|setting| setting.flag())).collect()
    }

    /// Whether a decoder or checker has `m_axis_word_status`.
    pub(crate) fn has_word_status(&self) -> bool {
        self.interleave.is_some_and(|depth| depth <= MOST_WORD_STATUSES)
    }

    /// The fewest symbols in a word that holds a message.
    pub(super) fn shortest_word(&self, code: &Code) -> usize {
        1 + if self.variable_parity { 1 } else { code.parity() - self.puncture }
    }
}
