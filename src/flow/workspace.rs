//! A scratch folder in which tools run, and which Ctrl-C takes away together with the running tool.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tempfile::TempDir;

use super::{nextpnr, tools};
use crate::error::{Error, Result};
use crate::interrupt::{on_interrupt, CleanUp};

/// One run of one tool. File names in it are relative, as the YoWASP builds need.
#[derive(Clone, Debug)]
pub struct Step {
    /// What the user is told, such as "Synthesising".
    pub activity: &'static str,
    pub tool: &'static str,
    pub args: Vec<String>,
}

impl Step {
    pub fn new(activity: &'static str, tool: &'static str, args: &[&str]) -> Self {
        Self { activity, tool, args: Vec::new() }.with(args)
    }

    /// The same step with more arguments.
    pub fn with(mut self, args: &[&str]) -> Self {
        self.args.extend(args.iter().map(|&arg| arg.to_owned()));
        self
    }

    /// The step as a line for a shell.
    pub fn command_line(&self) -> String {
        let words = [self.tool].into_iter().chain(self.args.iter().map(String::as_str));
        // Only a NUL cannot be quoted, and no path or checked setting holds one.
        shlex::try_join(words).unwrap_or_default()
    }

    fn log_name(&self) -> String {
        format!("{}.log", self.tool)
    }
}

/// The folder. Dropped, it is removed; [`keep`](Self::keep) saves its files first.
pub struct Workspace {
    folder: TempDir,
    destination: Option<PathBuf>,
    _removal: CleanUp,
}

impl Workspace {
    /// With a `destination`, the workspace lies inside it, so that its files can move there whole.
    pub fn new(destination: Option<&Path>) -> Result<Self> {
        let parent = destination.map_or_else(std::env::temp_dir, Path::to_path_buf);
        let folder = fs::create_dir_all(&parent)
            .and_then(|()| tempfile::Builder::new().prefix(".rsfec-").tempdir_in(&parent))
            .map_err(|cause| Error::io("write in the folder", &parent, cause))?;
        let litter = folder.path().to_path_buf();
        let removal = on_interrupt(move || drop(fs::remove_dir_all(litter)));
        Ok(Self { folder, destination: destination.map(Path::to_path_buf), _removal: removal })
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
        if status.success() {
            return Ok(log);
        }
        let cause = nextpnr::diagnose(&log)
            .unwrap_or_else(|| format!("{} failed: {}", step.tool, complaint(&log, status)));
        let log_note = match &self.destination {
            Some(_) => format!(" (log: {})", self.move_out(step.log_name().as_ref())?.display()),
            None => String::new(),
        };
        Err(Error::new(cause + &log_note))
    }

    /// Moves every file to the destination, if there is one.
    pub fn keep(self) -> Result<()> {
        if self.destination.is_some() {
            let unreadable = |cause| Error::io("read", self.folder.path(), cause);
            for entry in fs::read_dir(&self.folder).map_err(unreadable)? {
                self.move_out(entry.map_err(unreadable)?.file_name().as_ref())?;
            }
        }
        Ok(())
    }

    fn move_out(&self, name: &Path) -> Result<PathBuf> {
        let target = self.destination.clone().unwrap_or_default().join(name);
        fs::rename(self.folder.path().join(name), &target)
            .map_err(|cause| Error::io("write", &target, cause))?;
        Ok(target)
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
    let child = std::os::unix::process::CommandExt::process_group(command, 0).spawn()?;
    let group = child.id() as libc::pid_t;
    // SAFETY: sending a signal touches no memory.
    let stop = on_interrupt(move || _ = unsafe { libc::killpg(group, libc::SIGKILL) });
    Ok((child, stop))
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
