//! The flags that describe a core.

use super::code_args::CodeArgs;
use super::link_args::{self, LinkArgs};
use super::misuse::in_one_line;
use super::rate_args::{self, RateArgs};
use super::report::Report;
use crate::code::Code;
use crate::error::{Error, Result};
use crate::fpga::bench::Entry;
use crate::ip::cores::{Family, Floorplan, Forney, Kind, Options, Plan, Solver};

/// The lanes of the design that no code flag at all stands for.
const PUBLISHED_LANES: usize = 32;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct CoreArgs {
    #[command(flatten)]
    pub code: CodeArgs,
    #[command(flatten)]
    pub link: LinkArgs,
    /// Symbols per clock, 1 to 256 [default: 1 with a code given, else 32]
    #[arg(long, help_heading = "Core")]
    pub lanes: Option<usize>,
    #[command(flatten)]
    pub speed: RateArgs,
    /// Whose tools the Verilog is for [default: generic, or the target's]
    #[arg(long, help_heading = "Core", ignore_case = true)]
    pub family: Option<Family>,
    /// Fix some cells on this ECP5, which helps nextpnr to place a wide core
    #[arg(long, help_heading = "Core", value_name = "PART")]
    pub floorplan: Option<Floorplan>,
    /// The key-equation solver [default: the best for the code given, else epibma]
    #[arg(long, help_heading = "Core", ignore_case = true)]
    pub solver: Option<Solver>,
    /// The error evaluators [default: the best for the code given, else parallel]
    #[arg(long, help_heading = "Core", ignore_case = true)]
    pub forney: Option<Forney>,
    /// Lowest latency: symbols leave as they are corrected, and the verdict is on the last beat
    #[arg(long, help_heading = "Core")]
    pub cut_through: bool,
    /// Add s_axis_tuser, an erasure flag for each lane
    #[arg(long, help_heading = "Core")]
    pub erasures: bool,
    /// Emit only the message
    #[arg(long, help_heading = "Core")]
    pub strip_parity: bool,
    /// Add m_axis_error: what was XORed onto each symbol
    #[arg(long, help_heading = "Core")]
    pub error_values: bool,
    /// Encoder: take the generator's coefficients as an input
    #[arg(long, help_heading = "Core")]
    pub programmable: bool,
    /// Words in a frame, 1 to 256
    #[arg(long, help_heading = "Core", value_name = "I")]
    pub interleave: Option<usize>,
    /// Add s_axis_tkeep, and take a frame that ends early as a shortened word
    #[arg(long, help_heading = "Core")]
    pub variable_length: bool,
    /// Give each symbol whole bytes, and tkeep a bit for each byte
    #[arg(long, help_heading = "Core")]
    pub byte_aligned: bool,
    /// Carry W bits, 1 to 128, with each frame in tid
    #[arg(long, help_heading = "Core", value_name = "W")]
    pub sideband: Option<usize>,
    /// Add ports for link statistics
    #[arg(long, help_heading = "Core")]
    pub counters: bool,
    /// Bits in each counter, 1 to 32 [default: 32]
    #[arg(long, help_heading = "Core", value_name = "B")]
    pub counter_bits: Option<usize>,
    /// Leave the histogram out of the counters
    #[arg(long, help_heading = "Core")]
    pub no_histogram: bool,
    /// No back-pressure: no m_axis_tready, and in a decoder or checker no s_axis_tready
    #[arg(long, help_heading = "Core")]
    pub free_running: bool,
    /// With --variable-length: keep the full rate for frames of N symbols or more
    #[arg(long, help_heading = "Core", value_name = "N")]
    pub min_length: Option<usize>,
    /// Decoder: add the input bypass, which lets a frame through uncorrected
    #[arg(long, help_heading = "Core")]
    pub bypass: bool,
    /// Add the input parity: each frame's number of parity symbols
    #[arg(long, help_heading = "Core")]
    pub variable_parity: bool,
    /// The last P parity symbols of each word are not sent
    #[arg(long, help_heading = "Core", value_name = "P")]
    pub puncture: Option<usize>,
}

impl CoreArgs {
    /// The code, and the options for a core of this kind. [`Plan::new`] checks them.
    pub fn resolve(&self, kind: Kind) -> Result<(Code, Options)> {
        let (resolved, link) = (self.link.code(&self.code).resolve()?, self.link.resolve()?);
        let is_tailored = resolved.given || link.is_some() || self.speed.sets_lanes();
        let published = !is_tailored && kind == Kind::Decoder;
        let erases = self.erasures || self.variable_parity || self.puncture > Some(0);
        let options = Options {
            lanes: self.lanes.unwrap_or(if is_tailored { 1 } else { PUBLISHED_LANES }),
            cycles_per_symbol: self.speed.cycles_per_symbol,
            rate: self.speed.rate,
            mhz: self.speed.mhz,
            family: self.family.unwrap_or_default(),
            floorplan: self.floorplan,
            solver: self.solver.or((published && !erases).then_some(Solver::Epibma)),
            forney: self.forney.or(published.then_some(Forney::Parallel)),
            cut_through: self.cut_through,
            erasures: self.erasures,
            strip_parity: self.strip_parity,
            error_values: self.error_values,
            programmable: self.programmable,
            interleave: self.interleave,
            dual_basis: resolved.dual_basis,
            variable_length: self.variable_length,
            byte_aligned: self.byte_aligned,
            sideband: self.sideband,
            counters: self.counters,
            counter_bits: self.counter_bits,
            no_histogram: self.no_histogram,
            free_running: self.free_running,
            min_length: self.min_length,
            bypass: self.bypass,
            variable_parity: self.variable_parity,
            puncture: self.puncture.unwrap_or(0),
            link,
            ..Options::default()
        };
        Ok((resolved.code, options))
    }

    /// A receiver if the flags name a link, and else a decoder.
    pub fn receiving_kind(&self) -> Result<Kind> {
        Ok(if self.link.resolve()?.is_some() { Kind::Receiver } else { Kind::Decoder })
    }

    pub fn plan(&self, kind: Kind) -> Result<Plan> {
        let (code, options) = self.resolve(kind)?;
        Plan::new(kind, &code, &options)
    }

    /// The core for the `family` of the part that it is built for.
    pub fn plan_for(&self, kind: Kind, family: Family) -> Result<Plan> {
        let (code, options) = self.resolve(kind)?;
        Plan::new(kind, &code, &options.for_target(family)?)
    }
}

/// A report that starts with the whole code and the core's options.
pub fn core_report(plan: &Plan) -> Report {
    let mut report = Report::new(plan.code(), plan.options().dual_basis);
    report
        .text_only(&plan.kind().to_string(), plan.options().flags().join(" "))
        .json_only("kind", plan.kind().to_string())
        .json_only("lanes", plan.options().lanes)
        .json_only("interleave", plan.depth());
    if let Some(line) = plan.line() {
        link_args::describe(line, &mut report);
        report.field("line_bits", line.line_bits);
    }
    rate_args::describe(plan, &mut report);
    report
}

/// The core that the arguments of `rsfec gen` name, such as `decoder --code dvb --lanes 4`.
pub fn plan_from_flags(flags: &str) -> Result<Plan> {
    let Flags { kind, core } = Flags::split(flags)?;
    core.plan(kind)
}

/// The core of an entry in a benchmark list, for its target.
pub fn plan_of_entry(entry: &Entry) -> Result<Plan> {
    let Flags { kind, core } = Flags::split(entry.flags())?;
    core.plan_for(kind, entry.method().target.family())
}

#[derive(clap::Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[arg(ignore_case = true)]
    kind: Kind,
    #[command(flatten)]
    core: CoreArgs,
}

impl Flags {
    fn split(flags: &str) -> Result<Self> {
        let words = shlex::split(flags).ok_or_else(|| Error::new("a quotation mark is not closed"))?;
        clap::Parser::try_parse_from(words).map_err(|misuse| in_one_line(&misuse))
    }
}
