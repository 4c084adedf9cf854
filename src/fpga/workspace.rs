//! A scratch folder in which tools run, and which Ctrl-C takes away together with the running tool.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use tempfile::TempDir;

use super::step::Step;
use super::{nextpnr, tools};
use crate::capture::files::delivery::{self, Delivery, Record};
use crate::capture::files::folder;
use crate::capture::files::output::{self, OutputFile};
use crate::error::{Error, Result};
use crate::interrupt::{with_clean_up, CleanUp};

/// Starts the line that is added to a failing tool's log, by which a later run knows that log.
const FAILURE_MARK: &str = "\nrsfec stopped here: ";

/// The folder. Dropped, it is removed; [`keep`](Self::keep) saves its files first.
pub struct Workspace {
    folder: TempDir,
    destination: Option<PathBuf>,
    /// The file in the destination that lists what was kept.
    record: &'static str,
    _removal: CleanUp,
}

impl Workspace {
    /// With a `destination`, the workspace lies inside it, so that the tools write to that disk.
    pub fn new(destination: Option<&Path>, record: &'static str) -> Result<Self> {
        let parent = destination.map_or_else(std::env::temp_dir, Path::to_path_buf);
        let make = || {
            fs::create_dir_all(&parent)?;
            tempfile::Builder::new().prefix(".rsfec-").tempdir_in(&parent)
        };
        let (folder, removal) = with_clean_up(make, |folder| {
            let litter = folder.path().to_path_buf();
            move || drop(fs::remove_dir_all(litter))
        })
        .map_err(|cause| Error::io("write in the folder", &parent, cause))?;
        Ok(Self { folder, destination: destination.map(Path::to_path_buf), record, _removal: removal })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.path(name), contents).map_err(|cause| Error::io("write", &self.path(name), cause))
    }

    pub fn read(&self, name: &str) -> Result<String> {
        let bytes = fs::read(self.path(name)).map_err(|cause| Error::io("read", Path::new(name), cause))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// Runs `step` with a line of progress, and returns what it printed.
    pub fn run(&self, step: &Step) -> Result<String> {
        let program = tools::find(step.tool)?;
        let progress = announce(&format!("{} with {}", step.activity, step.tool));
        let status = self.execute(&program, step).map_err(|cause| Error::io("run", &program, cause))?;
        progress.finish();
        let log = self.read(&step.log_name())?;
        self.check_space(&log)?;
        let alarm = step.alarm(&log).map(str::to_owned);
        if status.success() && alarm.is_none() {
            return Ok(log);
        }
        let cause = nextpnr::diagnose(&log).unwrap_or_else(|| {
            format!("{} failed: {}", step.tool, alarm.unwrap_or_else(|| complaint(&log, status)))
        });
        let Some(destination) = &self.destination else { return Err(Error::new(cause)) };
        let (name, mut kept) = (step.log_name(), None);
        let path = destination.join(&name);
        output::commit_after(
            [OutputFile::with(&path, format!("{log}{FAILURE_MARK}{cause}\n").as_bytes())?],
            || {
                if !delivery::is_recorded(destination, self.record, &name) {
                    kept = folder::set_aside_unless_marked(&path, FAILURE_MARK)?;
                }
                Ok(())
            },
        )?;
        let kept = kept.map_or(String::new(), |warning| format!("; {warning}"));
        Err(Error::new(format!("{cause} (log: {}){kept}", path.display())))
    }

    /// On a full disk a tool fails in odd ways, or cuts its files short and says nothing.
    fn check_space(&self, log: &str) -> Result<()> {
        let probe = self.path("space");
        let written = fs::write(&probe, [1; 1 << 16]);
        let _ = fs::remove_file(probe);
        let is_full = |cause: io::Error| {
            matches!(cause.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)
        };
        if !written.is_err_and(is_full) && !log.contains("No space left on device") {
            return Ok(());
        }
        let parent = self.folder.path().parent().unwrap_or(self.folder.path());
        Err(Error::new(format!(
            "the disk is full: no space is left in {}; free some, or name another folder with --out",
            parent.display()
        )))
    }

    /// Puts every file in the destination, if there is one, in place of the last run's and of the
    /// `products` that were made from those. Gives a warning for each that was in the way.
    pub fn keep(self, products: &[String]) -> Result<Vec<String>> {
        self.delivery()?.map_or(Ok(Vec::new()), |delivery| delivery.replace(self.record(), products))
    }

    /// The same, but beside the last run's files.
    pub fn keep_beside(self) -> Result<Vec<String>> {
        self.delivery()?.map_or(Ok(Vec::new()), |delivery| delivery.append(self.record()))
    }

    fn record(&self) -> Record<'static> {
        Record {
            name: self.record,
            contents: json!({ "generator": concat!("rsfec ", env!("CARGO_PKG_VERSION")) }),
        }
    }

    fn delivery(&self) -> Result<Option<Delivery>> {
        let Some(destination) = &self.destination else { return Ok(None) };
        let files = |folder: &Path| -> Result<Vec<PathBuf>> {
            let paths =
                fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            let paths: Vec<PathBuf> = paths.map_err(|cause| Error::io("read", folder, cause))?;
            Ok(paths.into_iter().filter(|path| path.is_file()).collect())
        };
        let mut delivery = Delivery::to(destination)?;
        for path in files(self.folder.path())? {
            let unreadable = |cause| Error::io("read", &path, cause);
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let file = delivery.add(&name, &fs::read(&path).map_err(unreadable)?)?;
            file.set_permissions(path.metadata().map_err(unreadable)?.permissions())?;
        }
        for log in files(destination)?.iter().filter(|path| path.extension().is_some_and(|end| end == "log"))
        {
            if folder::has_mark(log, FAILURE_MARK) {
                fs::remove_file(log).map_err(|cause| Error::io("remove", log, cause))?;
            }
        }
        Ok(Some(delivery))
    }

    fn execute(&self, program: &Path, step: &Step) -> io::Result<ExitStatus> {
        let log = File::create(self.path(&step.log_name()))?;
        let mut command = Command::new(program);
        command.args(&step.args).current_dir(&self.folder);
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        let (mut child, _stop) = spawn_stoppable(&mut command)?;
        child.wait()
    }
}

/// A process group of its own lets one signal reach the tool's helpers too, such as yosys's ABC.
#[cfg(unix)]
fn spawn_stoppable(command: &mut Command) -> io::Result<(Child, CleanUp)> {
    let spawn = || std::os::unix::process::CommandExt::process_group(command, 0).spawn();
    with_clean_up(spawn, |child| {
        let group = rustix::process::Pid::from_child(child);
        move || _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL)
    })
}

/// The console hands Ctrl-C to the tool as well.
#[cfg(not(unix))]
fn spawn_stoppable(command: &mut Command) -> io::Result<(Child, ())> {
    Ok((command.spawn()?, ()))
}

/// A running clock on a terminal, and a plain line elsewhere.
fn announce(activity: &str) -> ProgressBar {
    if !io::stderr().is_terminal() {
        let _ = writeln!(io::stderr(), "{activity}");
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{msg} ({elapsed_precise})").expect("the template is valid");
    let progress = ProgressBar::new_spinner().with_style(style).with_message(activity.to_owned());
    progress.enable_steady_tick(Duration::from_millis(500));
    progress
}

/// The line of a log that best says why the tool failed.
fn complaint(log: &str, status: ExitStatus) -> String {
    let error = log.lines().find(|line| line.contains("ERROR") || line.starts_with("Error"));
    match (error, status.code()) {
        (Some(line), _) => line.trim().to_owned(),
        (None, Some(_)) => log.trim().lines().last().map_or(status.to_string(), str::to_owned),
        (None, None) => status.to_string(),
    }
}
