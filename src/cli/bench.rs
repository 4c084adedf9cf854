//! `rsfec bench`: the area and clock rate of a list of cores.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::console;
use super::core_args::plan_of_entry;
use super::outcome::Outcome;
use super::report::Report;
use crate::capture::files::folder;
use crate::capture::files::output::{self, OutputFile};
use crate::error::{Error, Result};
use crate::fpga::bench::{self, Entry, List, Row, Runner};
use crate::ip::cores::Plan;

#[derive(clap::Args)]
pub struct Args {
    /// A TOML file of cores, such as benches/cores.toml in rsfec's source
    list: PathBuf,
    /// The folder for the table, the plot and each core's files. A run resumes from what is there
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Measure only the core of this name, which may be repeated. The table keeps other finished rows
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    let list = List::read(&args.list)?;
    list.check_names(&args.only)?;
    let check = |core: &Entry| plan_of_entry(core).map_err(|problem| list.bad_flags(core, &problem));
    let plans: Vec<Plan> = list.cores.iter().map(check).collect::<Result<_>>()?;

    let runner = Runner::new(&args.out, &list.cores)?;
    let mut rows: Vec<Option<Row>> =
        list.cores.iter().zip(&plans).map(|(core, plan)| runner.finished(core, plan)).collect();
    let (mut failures, mut report) = (Vec::new(), Report::default());
    for (index, (core, plan)) in list.cores.iter().zip(&plans).enumerate() {
        if rows[index].is_some()
            || !(args.only.is_empty() || args.only.iter().any(|name| name == core.name()))
        {
            continue;
        }
        console::note(&format!("[{}/{}] {}", index + 1, plans.len(), core.name().escape_debug()));
        // One core that does not fit should not cost the hours that the others take.
        match runner.measure(core, plan) {
            Ok(row) => rows[index] = Some(row),
            Err(problem) => failures.push(format!("{}: {problem}", core.name())),
        }
        write_results(&args.out, &list, &rows, &mut report)?;
    }

    let rows = write_results(&args.out, &list, &rows, &mut report)?;
    if args.json {
        report.json_only("cores", json!(rows));
    } else {
        report.table(bench::summary(&rows));
    }
    report.print_with(
        args.json,
        if failures.is_empty() { Ok(()) } else { Err(Error::new(failures.join("; "))) },
    )
}

/// Writes the table and the plot of the finished rows, and returns those.
fn write_results(folder: &Path, list: &List, rows: &[Option<Row>], report: &mut Report) -> Result<Vec<Row>> {
    let rows: Vec<Row> = rows.iter().flatten().cloned().collect();
    let (table, plot) = (folder.join("results.md"), folder.join("results.svg"));
    let svg = bench::plot(&rows, &list.others)?;
    let mut files = vec![OutputFile::with(&table, bench::markdown(&rows).as_bytes())?];
    files.extend(svg.as_ref().map(|svg| OutputFile::with(&plot, svg.as_bytes())).transpose()?);
    output::commit_after(files, || {
        report.warn(folder::set_aside_unless_marked(&table, bench::TABLE_MARK)?);
        if svg.is_some() {
            report.warn(folder::set_aside_unless_marked(&plot, bench::PLOT_MARK)?);
        } else if folder::has_mark(&plot, bench::PLOT_MARK) {
            std::fs::remove_file(&plot).map_err(|cause| Error::io("remove", &plot, cause))?;
        }
        Ok(())
    })?;
    Ok(rows)
}
