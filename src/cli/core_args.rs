//! The flags that describe a core.

use super::code_args::CodeArgs;
use super::link_args::{self, LinkArgs};
use super::misuse::in_one_line;
use super::rate_args::{self, RateArgs};
use super::report::Report;
use crate::code::Code;
use crate::error::{Error, Result};
use crate::fpga::bench::Entry;
use crate::ip::cores::{Family, Forney, Kind, Options, Plan, Solver};
use crate::link::ethernet;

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
    #[command(flatten)]
    pub options: Options,
}

impl CoreArgs {
    /// The code, and the options for a core of this kind. [`Plan::new`] checks them.
    pub fn resolve(&self, kind: Kind) -> Result<(Code, Options)> {
        // A Viterbi decoder alone takes its usual polynomials and its width from a link.
        let flags = if kind == Kind::Viterbi { self.link.or_ccsds() } else { self.link.clone() };
        let (resolved, sublayer) = (flags.code(&self.code).resolve()?, flags.sublayer()?);
        let link = if sublayer.is_some() { None } else { flags.resolve()? };
        let is_tailored = resolved.given || link.is_some() || self.speed.sets_lanes();
        // A limit on the latency is met with any solver and any evaluators.
        let published = !is_tailored && kind == Kind::Decoder && self.speed.max_latency.is_none();
        let given = flags.coded(self.options.clone())?;
        let erases = given.erasures || given.variable_parity || given.puncture > 0;
        let options = Options {
            lanes: self.lanes.unwrap_or(if is_tailored { 1 } else { PUBLISHED_LANES }),
            cycles_per_symbol: self.speed.cycles_per_symbol,
            max_latency: self.speed.most_cycles()?,
            rate: self.speed.rate,
            mhz: self.speed.mhz,
            solver: given.solver.or((published && !erases).then_some(Solver::Epibma)),
            forney: given.forney.or(published.then_some(Forney::Parallel)),
            dual_basis: resolved.dual_basis && kind != Kind::Viterbi,
            interleave: flags.interleave(given.interleave),
            link,
            sublayer,
            ..given
        };
        Ok((resolved.code, options))
    }

    /// A receiver if the flags name a link, and else a decoder.
    pub fn receiving_kind(&self) -> Result<Kind> {
        Ok(if self.link.sublayer()?.is_some() || self.link.resolve()?.is_some() {
            Kind::Receiver
        } else {
            Kind::Decoder
        })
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
    if plan.viterbi().is_some() {
        let mut report = Report::default();
        report.text_only("viterbi", plan.flags().join(" ")).json_only("kind", plan.kind().to_string());
        report.json_only("carried_rate", plan.carried_rate());
        return report;
    }
    let mut report = Report::new(plan.code(), plan.options().dual_basis);
    report
        .text_only(&plan.kind().to_string(), plan.options().flags().join(" "))
        .json_only("kind", plan.kind().to_string())
        .json_only("lanes", plan.options().lanes)
        .json_only("interleave", plan.depth());
    if let Some(line) = plan.line() {
        link_args::describe(line, &mut report);
        report.field("line_bits", line.beat_values());
    }
    if let Some(sublayer) = plan.options().sublayer {
        report.field("link", ethernet::NAME).field("line_bits", sublayer.line_bits);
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
