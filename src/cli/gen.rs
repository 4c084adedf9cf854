//! `rsfec gen`: a core as files.

use std::path::{Path, PathBuf};

use super::core_args::{core_report, CoreArgs};
use super::extra_files::ExtraFiles;
use super::outcome::Outcome;
use crate::cores::Kind;
use crate::error::{Error, Result};
use crate::export;
use crate::files::output::{self, OutputFile};

#[derive(clap::Args)]
pub struct Args {
    /// The core to write
    #[arg(ignore_case = true)]
    kind: Kind,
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
    core: CoreArgs,
    #[command(flatten)]
    extra: ExtraFiles,
}

pub fn run(args: Args) -> Result<Outcome> {
    let plan = args.core.plan(args.kind)?;
    let name = args.name.unwrap_or_else(|| format!("rs_{}", args.kind));
    export::check_core_name(&plan, &name)?;
    let mut files = vec![
        (format!("{name}.v"), export::core_verilog(&plan, &name)),
        (format!("{name}.json"), format!("{:#}\n", export::manifest(&plan, &name))),
    ];
    files.extend(args.extra.render(&plan, &name)?);
    let paths = write_all(&args.out, &files)?;
    core_report(&plan)
        .field("cycles_per_word", plan.cycles_per_frame())
        .field_as("latency", plan.latency(), format!("{} cycles", plan.latency()))
        .field_as("files", paths.clone(), paths.join(", "))
        .print(args.json)?;
    Ok(Outcome::Done)
}

/// Writes every file before it names any, so that a failure leaves no mix of old and new.
fn write_all(folder: &Path, files: &[(String, String)]) -> Result<Vec<String>> {
    output::create_folder(folder)?;
    let draft = |(name, text): &(String, String)| {
        let mut file = OutputFile::create(&folder.join(name))?;
        file.put(text.as_bytes())?;
        std::io::Write::flush(&mut file).map_err(|cause| Error::io("write", &folder.join(name), cause))?;
        Ok(file)
    };
    files.iter().map(draft).collect::<Result<Vec<_>>>()?.into_iter().try_for_each(OutputFile::commit)?;
    Ok(files.iter().map(|(name, _)| folder.join(name).display().to_string()).collect())
}
