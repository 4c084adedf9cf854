//! `rsfec gen`: a core as files.

use std::path::PathBuf;

use super::core_args::{core_report, CoreArgs};
use super::extra_files::ExtraFiles;
use super::outcome::Outcome;
use super::progress;
use crate::capture::files::delivery::{Delivery, Record};
use crate::error::Result;
use crate::ip::cores::Kind;
use crate::ip::export;

#[derive(clap::Args)]
pub struct Args {
    /// The core to write
    #[arg(ignore_case = true)]
    pub kind: Kind,
    /// The top module's name, and the files' [default: rs_KIND]
    #[arg(long)]
    name: Option<String>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// Report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub core: CoreArgs,
    #[command(flatten)]
    extra: ExtraFiles,
}

pub fn run(args: Args) -> Result<Outcome> {
    let plan = args.core.plan(args.kind)?;
    let name = args.name.unwrap_or_else(|| format!("rs_{}", args.kind));
    export::check_core_name(&plan, &name)?;
    let verilog =
        progress::while_waiting("writing the Verilog of a large core", || export::core_verilog(&plan, &name));
    let mut files = vec![(format!("{name}.v"), verilog)];
    files.extend(args.extra.render(&plan, &name)?);
    let mut delivery = Delivery::to(&args.out)?;
    files.iter().try_for_each(|(name, text)| delivery.add(name, text.as_bytes()).map(drop))?;
    let manifest = format!("{name}.json");
    let record = Record { name: &manifest, contents: export::manifest(&plan, &name) };
    let warnings = delivery.replace(record, &[])?;

    let mut names: Vec<_> = files.iter().map(|(name, _)| name).collect();
    names.insert(1, &manifest);
    let paths: Vec<_> = names.iter().map(|name| args.out.join(name).display().to_string()).collect();
    let mut report = core_report(&plan);
    if plan.viterbi().is_none() {
        report.field("cycles_per_word", plan.cycles_per_frame());
    }
    report
        .warn(args.core.code.warning().into_iter().chain(export::bus_warning(&plan)).chain(warnings))
        .field_as("latency", plan.latency(), format!("{} cycles", plan.latency()))
        .field_as("files", paths.clone(), paths.join(", "))
        .print(args.json)?;
    Ok(Outcome::Done)
}
