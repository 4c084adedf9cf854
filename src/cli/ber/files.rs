//! The table and the plot that `rsfec ber` writes.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use crate::capture::files::folder;
use crate::capture::files::output::{self, OutputFile};
use crate::capture::rates::plot;
use crate::cli::report::Report;
use crate::error::Result;

/// They are opened first, so that a bad folder is refused before the long part.
pub struct Files {
    folder: PathBuf,
    csv: OutputFile,
    svg: OutputFile,
}

impl Files {
    pub fn create(out: &Path) -> Result<Self> {
        folder::create(out)?;
        Ok(Self {
            folder: out.into(),
            csv: OutputFile::create(&out.join("ber.csv"))?,
            svg: OutputFile::create(&out.join("ber.svg"))?,
        })
    }

    /// Writes a row for each of the `records`, and adds them and the files' names to the `report`.
    pub fn write(mut self, records: Vec<Map<String, Value>>, svg: &str, report: &mut Report) -> Result<()> {
        self.csv.put(csv(&records).as_bytes())?;
        self.svg.put(svg.as_bytes())?;
        let (_lock, [csv_path, svg_path]) =
            (folder::lock(&self.folder), ["ber.csv", "ber.svg"].map(|name| self.folder.join(name)));
        output::commit_after([self.csv, self.svg], || {
            for (path, mark) in [(&csv_path, "input_ber,words,"), (&svg_path, plot::Y_LABEL)] {
                report.warn(folder::set_aside_unless_marked(path, mark)?);
            }
            Ok(())
        })?;
        report
            .field("csv", csv_path.to_string_lossy())
            .field("svg", svg_path.to_string_lossy())
            .json_only("points", records);
        Ok(())
    }
}

fn csv(records: &[Map<String, Value>]) -> String {
    let cell = |value: &Value| match value.as_f64() {
        Some(rate) if value.is_f64() => format!("{rate:.4e}"),
        _ => value.to_string(),
    };
    let heading = records[0].keys().cloned().collect::<Vec<_>>();
    let rows = records.iter().map(|record| record.values().map(cell).collect());
    [heading].into_iter().chain(rows).map(|row| row.join(",") + "\n").collect()
}
